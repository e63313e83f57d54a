export function addInspectCommand(_p: unknown): void {}

export function addInitCommand(_p: unknown): void {}

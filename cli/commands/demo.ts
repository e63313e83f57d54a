export function addDemoCommand(_p: unknown): void {}

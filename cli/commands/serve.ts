export function addServeCommand(_p: unknown): void {}

// Loaded before a command. FAULT="kill N" ends it at its Nth rename, and "full N" fills the disk at its Nth flush.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const [fault, step] = process.env.FAULT.split(' ');
const name = fault === 'kill' ? 'renameSync' : 'fsyncSync';
const original = fs[name];
let count = 0;
fs[name] = (...args) => {
  if (++count < Number(step)) return original(...args);
  if (fault === 'kill') process.kill(process.pid, 'SIGKILL');
  throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC', syscall: 'fsync' });
};
syncBuiltinESMExports();

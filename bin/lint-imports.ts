// Holds imports to one direction. Types count too: they tie two folders together as firmly as code does.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { importFaults } from '../packaging/layers.ts';

const listed = execFileSync('git', ['ls-files', '-coz', '--exclude-standard', '*.ts', '*.tsx'], { encoding: 'utf8' });
const files = listed.split('\0').filter((file) => existsSync(file) && !file.startsWith('test/'));
const faults = importFaults(new Map(files.map((file) => [file, readFileSync(file, 'utf8')])));
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;

// `#assets` in the package. They were built from the lock file's versions, whatever the operator's app has installed.
import { fileURLToPath } from 'node:url';
import { readWebFolder } from '../service/web/folder.ts';
import type * as checkout from './assets.ts';

/** This file runs as a part of a bundle in dist/. */
const folder = (name: string): string => fileURLToPath(new URL(`assets/${name}`, import.meta.url));

export const lambdaFolder: typeof checkout.lambdaFolder = folder;
export const imageFolder: typeof checkout.imageFolder = () => folder('connector');
export const webFiles: typeof checkout.webFiles = () => readWebFolder(folder('people/app'));

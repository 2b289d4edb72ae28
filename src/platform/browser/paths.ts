/** No file is read in a browser, so a path is only a name. */

export function folderOf(file: string | undefined): string {
  return /^(.*)\//.exec(file ?? '')?.[1] ?? '.';
}

export function pathFrom(folder: string, path: string): string {
  return path.startsWith('/') ? path : `${folder}/${path}`;
}

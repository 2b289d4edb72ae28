import { readFileSync } from 'node:fs';
import { Unzip, UnzipInflate } from 'fflate';

const PIECE = 65_536;

/** Fails unless the first column counts from 1 to `count`, under a header on each of `sheets` sheets. */
export function checkWorkbook(path, { count, sheets }) {
  let [next, headers] = [1, 0];
  const unzip = new Unzip((file) => {
    if (!/^xl\/worksheets\/sheet/.test(file.name)) return;
    let rest = '';
    file.ondata = (error, bytes) => {
      if (error) throw error;
      const rows = (rest + Buffer.from(bytes).toString('latin1')).split('</row>');
      rest = rows.pop();
      for (const row of rows) {
        if (/<c r="A1" [^>]*><is><t>Entry</.test(row)) headers++;
        else if (Number(/<v>(\d+)</.exec(row)[1]) !== next++)
          throw new Error(`${path} lacks row ${next - 1}.`);
      }
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  const bytes = readFileSync(path);
  for (let at = 0; at < bytes.length; at += PIECE)
    unzip.push(bytes.subarray(at, at + PIECE), at + PIECE >= bytes.length);
  if (next - 1 !== count || headers !== sheets)
    throw new Error(`${path} has ${next - 1} rows under ${headers} headers.`);
}

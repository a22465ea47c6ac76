// A service that kill.spec.ts runs in a process of its own: node service.mjs FOLDER.
// It reads a log from its checkpoint's position, appends its results to a file, and prints how far it is.
import { appendFileSync, existsSync, readFileSync, renameSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { Subject } from 'rxjs';
import { agg, hop, windowTopN } from 'rxjs-event-time';
import { Checkpoint } from 'rxjs-event-time/checkpoint';

const [folder] = process.argv.slice(2);
const file = join(folder, 'snapshot.json');
const log = JSON.parse(readFileSync(join(folder, 'log.json'), 'utf8'));

const checkpoint = new Checkpoint<number>(existsSync(file) ? readFileSync(file, 'utf8') : null);
const sales = new Subject<{ at: number; shop: string; price: number }>();
sales
  .pipe(
    hop({
      size: 100,
      slide: 20,
      time: 'at',
      key: 'shop',
      watermark: { outOfOrder: 10 },
      allowedLateness: 40,
      aggregate: { total: agg.sum('price'), prices: agg.countDistinct('price') },
      checkpoint: checkpoint.for('totals'),
    }),
    windowTopN({ n: 3, by: 'total', checkpoint: checkpoint.for('top') }),
  )
  // A kill may cut a line short, so each begins with its own line break.
  .subscribe((ranking) => appendFileSync(join(folder, 'results.txt'), `\n${JSON.stringify(ranking)};`));

for (let position = checkpoint.position ?? 0; position < log.length;) {
  sales.next(log[position++]);
  if (position % 25 === 0) {
    writeFileSync(`${file}.tmp`, checkpoint.save(position));
    renameSync(`${file}.tmp`, file);
  }
  writeSync(1, `${position}\n`);
}
sales.complete();

//! Puts a table's rows in time order, and reports what was out of it.

use crate::error::counted;
use crate::{Error, RowOrder, Table, memory};

const UNEVEN: &str = "uneven-times";
/// The steps are cut into so many runs, and of each so many steps are looked at.
const RUNS: (usize, usize) = (10, 1000);

fn permute<T: Copy>(values: &mut Vec<T>, order: &[u32]) -> Result<(), Error> {
    *values = memory::collect(order.len(), order.iter().map(|&row| values[row as usize]))?;
    Ok(())
}

impl Table {
    fn reverse(&mut self) {
        self.time.iter_mut().for_each(|time| time.keys.reverse());
        self.lines.reverse();
        self.columns.iter_mut().for_each(|column| column.values.reverse());
        self.changes.push("the rows were newest first, and have been reversed".into());
    }

    /// `label` gives the flags that keep one of several stacked series, if a column tells them apart.
    pub(crate) fn put_in_time_order(
        &mut self,
        given: Option<RowOrder>,
        label: &dyn Fn() -> Option<String>,
    ) -> Result<(), Error> {
        let keys = self.time.as_ref().map_or(&[][..], |time| &time.keys);
        let count = |is_it: fn(&[i64]) -> bool| keys.windows(2).filter(|pair| is_it(pair)).count();
        let (rises, falls) = (count(|pair| pair[0] < pair[1]), count(|pair| pair[0] > pair[1]));
        if let Some(given) = given {
            let is_strict = rises.max(falls) + 1 == keys.len() && keys.len() > 1;
            if is_strict && (falls > 0) != (given == RowOrder::NewestFirst) {
                return Err(Error::setting(
                    "the times are understood, and run against --row-order; leave it out, or add --time none",
                ));
            }
            self.time = self.time.take().filter(|_| is_strict);
            if given == RowOrder::NewestFirst {
                self.reverse();
            }
        } else if falls > rises {
            self.reverse();
        }
        let Some(time) = &mut self.time else { return Ok(()) };
        if let Some(row) = time.keys.windows(2).position(|pair| pair[0] > pair[1]) {
            self.warnings.warn("unsorted-times", format!(
                "the times are out of order in {}, first where {} (line {}) follows {}; the rows were sorted, and --time none keeps the file's order",
                counted(rises.min(falls), "place"),
                time.spell(row + 1),
                self.lines[row + 1],
                time.spell(row),
            ));
            let mut order = memory::collect(time.keys.len(), 0_u32..)?;
            order.sort_unstable_by_key(|&row| (time.keys[row as usize], row));
            permute(&mut time.keys, &order)?;
            permute(&mut self.lines, &order)?;
            self.columns.iter_mut().try_for_each(|column| permute(&mut column.values, &order))?;
        }
        let mut repeats = (1..time.keys.len()).filter(|&row| time.keys[row] == time.keys[row - 1]);
        if let Some(row) = repeats.next() {
            let (count, lines) = (1 + repeats.count(), (self.lines[row - 1], self.lines[row]));
            let report = format!(
                "the time is repeated in {}, first {} in lines {} and {}",
                counted(count, "row"),
                time.spell(row),
                lines.0,
                lines.1
            );
            // So many mean several series in one column, which sorting would interleave.
            let are_many = 5 * count > time.keys.len();
            let label = are_many.then(label).flatten();
            let advice = (are_many && (count > 3 || label.is_some())).then(|| {
                let flags = label.unwrap_or("--where COLUMN=VALUE, or spread them with --by COLUMN".into());
                let stacked = format!(". If the file stacks several series, keep one with {flags}");
                match rises.min(falls) {
                    0 => stacked + "; if the rows divide each time, give --row-order oldest-first or newest-first",
                    _ => stacked,
                }
            });
            let kept = format!("{report}; all were kept{}", advice.as_deref().unwrap_or_default());
            self.warnings.warn("repeated-times", kept);
            self.repeated = advice.map(|advice| report + &advice);
        }
        self.check_spacing();
        Ok(())
    }

    /// Warns if the usual step in one part of the rows is over twice that in another. The rule has no
    /// published source. Trading days pass it.
    pub(crate) fn check_spacing(&mut self) {
        self.warnings.withdraw(UNEVEN);
        let steps = self.rows() - 1;
        let is_checked = self.repeated.is_none() && steps >= 2 * RUNS.0;
        let Some(time) = self.time.as_ref().filter(|_| is_checked) else { return };
        let usual = |run: usize| {
            let rows = run * steps / RUNS.0..(run + 1) * steps / RUNS.0;
            // A stride that is no multiple of 5 or 7 does not keep meeting the weekend.
            let stride =
                if rows.len() > 11 * RUNS.1 { (rows.len() / RUNS.1 / 210) * 210 + 11 } else { 1 };
            let sizes =
                rows.clone().step_by(stride).map(|row| time.elapsed(row + 1) - time.elapsed(row));
            let mut sizes: Vec<f64> = sizes.filter(|&size| size > 0.0).collect();
            sizes.sort_unstable_by(f64::total_cmp);
            Some((*sizes.get(sizes.len().checked_sub(1)? / 2)?, (rows.start + rows.end) / 2))
        };
        let mut runs: Vec<(f64, usize)> = (0..RUNS.0).filter_map(usual).collect();
        runs.sort_by(|a, b| a.0.total_cmp(&b.0));
        if let [short, .., long] = runs[..]
            && long.0 > 2.001 * short.0
        {
            self.warnings.warn(UNEVEN, format!(
                "the spacing of the times is uneven: steps around {} are {:.1} times those around {}, but all count alike; choose an even part with --from and --to",
                time.spell(long.1),
                long.0 / short.0,
                time.spell(short.1)
            ));
        }
    }
}

//! Puts a table's rows in time order, and reports what was out of it.

use crate::Table;
use crate::error::counted;

fn permute<T: Copy>(values: &mut Vec<T>, order: &[u32]) {
    *values = order.iter().map(|&row| values[row as usize]).collect();
}

impl Table {
    pub(crate) fn put_in_time_order(&mut self) {
        let Some(time) = &mut self.time else { return };
        let count =
            |is_it: fn(&[i64]) -> bool| time.keys.windows(2).filter(|pair| is_it(pair)).count();
        let (rises, falls) = (count(|pair| pair[0] < pair[1]), count(|pair| pair[0] > pair[1]));
        if falls > rises {
            time.keys.reverse();
            self.lines.reverse();
            self.columns.iter_mut().for_each(|column| column.values.reverse());
            self.changes.push("the rows were newest first, and have been reversed".into());
        }
        if let Some(row) = time.keys.windows(2).position(|pair| pair[0] > pair[1]) {
            self.warnings.warn("unsorted-times", format!(
                "the times are out of order in {}, first where {} (line {}) follows {}; the rows were sorted, and --time none keeps the file's order",
                counted(rises.min(falls), "place"),
                time.spell(row + 1),
                self.lines[row + 1],
                time.spell(row),
            ));
            let mut order: Vec<u32> = (0..time.keys.len() as u32).collect();
            order.sort_by_key(|&row| time.keys[row as usize]);
            permute(&mut time.keys, &order);
            permute(&mut self.lines, &order);
            self.columns.iter_mut().for_each(|column| permute(&mut column.values, &order));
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
            self.warnings.warn("repeated-times", format!("{report}; all were kept"));
            // So many mean several series in one column, which sorting would interleave.
            self.repeated = (count > 3 && 5 * count > time.keys.len()).then_some(report);
        }
    }
}

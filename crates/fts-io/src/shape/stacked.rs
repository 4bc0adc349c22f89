//! Several series in one column, told apart by a label in another.

use crate::cell::{self, Kind};
use crate::error::{listed, quoted};
use crate::structure::{Line, Names, Row, Structure, cleaned};
use crate::{Column, Delimiter, Error, MAX_COLUMNS, MAX_VALUES, Reader, Table, memory};
use std::collections::{HashMap, HashSet};

/// So many of a column's values are listed in a message.
const LISTED: usize = 40;

#[derive(Debug, Clone)]
struct Condition {
    column: usize,
    name: String,
    any_of: Vec<String>,
    /// The first values that failed it, in rows that passed the conditions before it.
    others: Vec<String>,
}

impl Condition {
    fn holds(&self, field: &str) -> bool {
        self.any_of.iter().any(|value| {
            value == field || field.contains('"') && *value == field.replace("\"\"", "\"")
        })
    }
}

/// What `--where` asks of a row.
#[derive(Debug, Clone, Default)]
pub(crate) struct Conditions(Vec<Condition>);

impl Conditions {
    pub(crate) fn new(settings: &Reader, names: &Names) -> Result<Self, Error> {
        let mut all: Vec<Condition> = Vec::new();
        for (name, value) in &settings.conditions {
            let column = names.find(name)?;
            match all.iter_mut().find(|condition| condition.column == column) {
                Some(condition) => condition.any_of.push(value.clone()),
                None => {
                    let (name, any_of) = (names.shown[column].clone(), vec![value.clone()]);
                    all.push(Condition { column, name, any_of, others: Vec::new() });
                }
            }
        }
        Ok(Self(all))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn columns(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|condition| condition.column)
    }

    fn hold<'a>(&self, field: impl Fn(usize) -> &'a str) -> bool {
        self.0.iter().all(|condition| condition.holds(field(condition.column)))
    }

    /// Whether a row is kept. The values of those that are not are noted.
    pub(crate) fn keep<'a>(&mut self, field: impl Fn(usize) -> &'a str) -> bool {
        let Some(failed) = self.0.iter_mut().find(|it| !it.holds(field(it.column))) else {
            return true;
        };
        let value = field(failed.column);
        if failed.others.len() <= LISTED && !failed.others.iter().any(|other| other == value) {
            failed.others.push(value.into());
        }
        false
    }

    pub(crate) fn leave_nothing(&self) -> Error {
        let Some(last) = self.0.iter().rfind(|condition| !condition.others.is_empty()) else {
            return Error::format("the table has no rows");
        };
        let values =
            Vec::from_iter(last.others.iter().take(LISTED).map(|value| quoted(value))).join(", ");
        let more = if last.others.len() > LISTED { " and more" } else { "" };
        Error::setting(format!(
            "--where leaves no row; the column {} has {values}{more}",
            quoted(&last.name)
        ))
    }

    /// The rows of one series, which show what the times are like.
    pub(crate) fn one_series<'a>(
        &self,
        rows: &[&'a Row<'a>],
        by: Option<usize>,
    ) -> Vec<&'a Row<'a>> {
        let Some(model) = rows.iter().find(|row| self.hold(|at| row.field(at))).or(rows.first())
        else {
            return Vec::new();
        };
        let is_alike =
            |row: &&Row<'_>| self.columns().chain(by).all(|at| row.field(at) == model.field(at));
        rows.iter().copied().filter(is_alike).collect()
    }
}

/// The label of each row, for `--by`.
#[derive(Debug, Default)]
pub(crate) struct Labels {
    places: HashMap<String, u32>,
    of_rows: Vec<u32>,
    budget: memory::Budget,
}

impl Labels {
    pub(crate) fn push(&mut self, label: &str) -> Result<(), Error> {
        let place = match self.places.get(label) {
            Some(&place) => place,
            None if self.places.len() == MAX_COLUMNS => {
                return Err(Error::too_large("the number of values of --by", MAX_COLUMNS as u64));
            }
            None => {
                let place = self.places.len() as u32;
                self.budget.spend(4 * label.len() + 200)?;
                self.places.try_reserve(1)?;
                self.places.insert(label.into(), place);
                place
            }
        };
        memory::push(&mut self.of_rows, place)
    }

    /// Gives each label its own copy of each column, with a row for every time that any has.
    pub(crate) fn spread(self, table: &mut Table) -> Result<(), Error> {
        let (rows, count) = (table.rows(), self.places.len());
        let Some(time) = &mut table.time else {
            return Err(Error::setting(
                "--by aligns the series on their times; name that column with --time",
            ));
        };
        let mut keys = memory::collect(rows, time.keys.iter().copied())?;
        keys.sort_unstable();
        keys.dedup();
        let columns = count * table.columns.len();
        if columns.max(count).saturating_mul(keys.len()) > MAX_VALUES {
            return Err(Error::too_large("the number of values after --by", MAX_VALUES as u64));
        }
        memory::room(columns * (8 * keys.len() + 400) + (count + 4) * keys.len())?;
        let mut labels = vec![""; count];
        self.places.iter().for_each(|(label, &place)| labels[place as usize] = label);
        let mut spread = vec![vec![f64::NAN; keys.len()]; columns];
        let (mut lines, mut is_taken) = (vec![0; keys.len()], vec![false; count * keys.len()]);
        // A grid has twelve times in each of its lines.
        let times_in_a_line = rows / self.of_rows.len();
        for row in (0..rows).rev() {
            let label = self.of_rows[row / times_in_a_line] as usize;
            let place = keys.partition_point(|&key| key < time.keys[row]);
            if std::mem::replace(&mut is_taken[label * keys.len() + place], true) {
                return Err(Error::line(
                    table.lines[row],
                    format!(
                        "{} has the time {} more than once, so another column tells the series apart too; keep one of its values with --where",
                        quoted(labels[label]),
                        time.spell(row)
                    ),
                ));
            }
            lines[place] = table.lines[row];
            for (at, column) in table.columns.iter().enumerate() {
                spread[label * table.columns.len() + at][place] = column.values[row];
            }
        }
        let names = labels.iter().flat_map(|label| {
            let (label, is_alone) = (cleaned(label, Delimiter::None), table.columns.len() == 1);
            table.columns.iter().map(move |it| {
                vec![if is_alone { label.clone() } else { format!("{label} {}", it.name) }]
            })
        });
        let names = Names::new(names.collect()).shown;
        (time.keys, table.lines) = (keys, lines);
        table.columns =
            names.into_iter().zip(spread).map(|(name, values)| Column { name, values }).collect();
        Ok(())
    }
}

/// A flag's value as a shell needs it.
fn for_a_shell(text: &str) -> String {
    let text: String = cleaned(text, Delimiter::None).chars().take(80).collect();
    match text.chars().all(|c| c.is_alphanumeric() || "=_-.:/".contains(c)) {
        true => text,
        false => format!("'{}'", text.replace('\'', "'\\''")),
    }
}

/// The flags for the column that best tells apart the rows of one time, among the first `lines`.
pub(crate) fn label_of_stack(structure: &Structure, lines: &[Line]) -> Option<String> {
    let Structure { names, kinds, time, conditions, .. } = structure;
    let time = time.as_ref()?;
    let lines = &lines[lines.partition_point(|(line, _)| *line < structure.first_line)..];
    let mut fields = Vec::new();
    let mut score = |column: usize| {
        let (mut pairs, mut times, mut labels, mut seen) =
            (HashSet::new(), HashSet::new(), Vec::new(), HashSet::new());
        for (_, text) in lines {
            cell::split(text, structure.delimiter, &mut fields);
            let field = |at: usize| fields.get(at).map_or("", |range| &text[range.clone()]);
            if conditions.hold(field) {
                let when = hash(time.columns().map(field));
                times.insert(when);
                pairs.insert((when, hash([field(column)].into_iter())));
                labels.extend(seen.insert(field(column)).then_some(field(column)));
            }
        }
        let is_count = |label: &&str| label.bytes().all(|byte| byte.is_ascii_digit());
        let is_label = kinds[column] == Kind::Text
            || labels.iter().all(is_count) && 3 * labels.len() <= pairs.len();
        (is_label && pairs.len() > times.len()).then_some((pairs.len(), labels))
    };
    memory::room(200 * lines.len()).ok()?;
    let candidates = (0..kinds.len()).filter(|at| time.columns().all(|own| own != *at));
    let scored = candidates.take(12).filter_map(|column| Some((column, score(column)?)));
    let (column, (_, labels)) = scored.min_by_key(|(column, (pairs, _))| {
        (kinds[*column] != Kind::Text, std::cmp::Reverse(*pairs))
    })?;
    let name = &names.shown[column];
    Some(format!(
        "--where {}, or spread them with --by {} (it has {})",
        for_a_shell(&format!("{name}={}", labels[0])),
        for_a_shell(name),
        listed(labels.iter().map(|label| quoted(label)), 5)
    ))
}

fn hash<'a>(fields: impl Iterator<Item = &'a str>) -> u64 {
    use std::hash::{DefaultHasher, Hash, Hasher};
    let mut hasher = DefaultHasher::new();
    fields.for_each(|field| field.hash(&mut hasher));
    hasher.finish()
}

//! Generated files: a table written in any dialect reads back, and nothing panics.

use crate::{binary, read, read_with};
use fts_io::{Missing, Reader};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

fn written(cents: i64, comma: bool, grouped: bool) -> String {
    let digits = (cents.abs() / 100).to_string();
    let groups: Vec<&str> = digits
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(|group| std::str::from_utf8(group).unwrap())
        .collect();
    let whole = groups.join(if !grouped {
        ""
    } else if comma {
        "."
    } else {
        ","
    });
    format!(
        "{}{whole}{}{:02}",
        if cents < 0 { "-" } else { "" },
        if comma { ',' } else { '.' },
        cents.abs() % 100
    )
}

fn use_fully(bytes: &[u8]) {
    if let Ok(table) = read_with(&Reader::new(), bytes)
        .and_then(|table| table.without_missing(Missing::Interpolate))
    {
        assert!(table.columns().iter().all(|column| column.values().len() == table.rows()
            && column.values().iter().all(|value| value.is_finite())));
        assert!(!table.place(table.rows() - 1).unwrap().is_empty());
        assert!(table.place(table.rows()).is_none());
        assert!(table.time().is_none_or(|time| time.label(table.rows()).is_none()));
    }
}

proptest! {
    #![proptest_config(Config { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_table_reads_back_from_any_dialect(
        rows in prop::collection::vec([-200_000_000..200_000_000_i64, -500..500_i64], 3..20),
        delimiter in select(&[",", ", ", ";", "\t", "|", "  "][..]),
        ending in select(&["\n", "\r\n", "\r"][..]),
        above in select(&["", "# made in 2024\n", "A title\n\n", "\u{feff}"][..]),
        below in select(&["", "\n", "\nSource: ours"][..]),
        date in select(&["2024-03-@", "@.03.2024", "3/@/2024", "@-Mar-24", "202403@"][..]),
        [comma, grouped, reversed, quoted] in any::<[bool; 4]>(),
    ) {
        let field = |text: String| if quoted || text.contains(',') && delimiter.contains(',') { format!("\"{text}\"") } else { text };
        let line = |(row, day): (&[i64; 2], u8)| [date.replace('@', &day.to_string()), written(row[0], comma, grouped), written(row[1], comma, grouped)].map(field).join(delimiter);
        let mut lines: Vec<String> = rows.iter().zip(12..).map(line).collect();
        if reversed {
            lines.reverse();
        }
        let table = read(format!("{above}{}\n{}\n{below}", ["Date", "a", "b"].join(delimiter), lines.join("\n")).replace('\n', ending));
        prop_assert_eq!(table.columns().iter().map(|column| column.name()).collect::<Vec<_>>(), ["a", "b"]);
        for (k, column) in table.columns().iter().enumerate() {
            prop_assert_eq!(column.values(), rows.iter().map(|row| row[k] as f64 / 100.0).collect::<Vec<_>>());
        }
        prop_assert_eq!(table.time().unwrap().label(0).unwrap(), "2024-03-12");
    }

    #[test]
    fn any_float_reads_back_exactly(values in prop::collection::vec(prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL, 1..9)) {
        let text: String = values.iter().map(|value| format!("{value:?}\n{value}\n")).collect();
        prop_assert_eq!(read(text).columns()[0].values().to_vec(), values.iter().flat_map(|&value| [value; 2]).collect::<Vec<_>>());
    }

    #[test]
    fn no_soup_of_fragments_panics(pieces in prop::collection::vec(select(&[
        "\n", "\n", "\n", ",", ",", ";", "\t", " ", "\"", "1", "23", "1.5", "2024", "-", "/", ":", ".", "e", "%", "#", "$", "é", "年", "date",
        "year", "month", "time", "Q", "W", "Jan", "NA", "2024-01-31", "31/12/99", "12:30", "+01:00", "99999999999999999999", "1e308", "(", ")", "\r", "0",
    ][..]), 0..60)) {
        use_fully(pieces.concat().as_bytes());
    }

    #[test]
    fn no_damaged_file_panics(which in 0..3_usize, changes in prop::collection::vec((any::<Index>(), any::<u8>()), 1..5)) {
        let text = b"Date;x\n31.12.99 23:00+01:00;1,5\n01.01.00 01:00+02:00;2.000\n02.01.00 01:00;3\n";
        let mut bytes = match which { 0 => binary::workbook(), 1 => binary::stata("%tc", [1, 2, 3]), _ => text.to_vec() };
        for (at, byte) in changes {
            *at.get_mut(&mut bytes) = byte;
        }
        use_fully(&bytes);
    }
}

//! Spellings of time, and the order of rows.

use crate::{assert_refused, labels, read, read_with, shown};
use fts_io::{DateOrder, Missing, Reader};

/// A file whose values count its rows, with a tab between the fields of `header` and of each time.
fn file(header: &str, times: &str) -> String {
    times
        .split('|')
        .zip(1..)
        .fold(format!("{header}\tx\n"), |file, (time, row)| file + &format!("{time}\t{row}.5\n"))
}

#[test]
fn the_usual_spellings_are_understood() {
    let days = "2024-01-30 2024-01-31 2024-02-01";
    let months = "1999-11 1999-12 2000-01";
    for (header, times, expected) in [
        ("when", "2024-01-30|2024/1/31|2024.02.01", days),
        ("when", "30/01/2024|31/01/2024|01/02/2024", days),
        ("when", "1/30/24|1/31/24|2/1/24", days),
        ("when", "Jan\u{a0}30, 2024|Wednesday, 31st January 2024|01feb2024", days),
        ("when", "30-Jan-24|31. Januar 2024|2024年2月1日", days),
        ("when", "2024-01-30 00:00:00-05:00|2024-01-31T00:00:00Z|2024-02-01 12:00 AM", days),
        ("DATE", "20240130|20240131|20240201", days),
        ("Date", "45321|45322|45323", days),
        ("timestamp", "1706572800|1706659200|1706745600", days),
        ("Year\tMonth\tDay", "2024\t1\t30\n2024\tJan\t31\n2024\t2\t1", ""),
        ("when", "1999-11|1999M12|Jan 2000", months),
        ("when", "11/1999|Dec-99|2000 JAN", months),
        ("", "199911|199912|200001", months),
        ("yr\tmon", "1999\t11|1999\tDec|2000\t1", months),
        ("when", "01/11/1999|01/12/1999|01/01/2000", "1999-11-01 1999-12-01 2000-01-01"),
        ("when", "1999Q3|1999-q4|Q1 2000", "1999Q3 1999Q4 2000Q1"),
        ("when", "1957:01|1957:02|1957:03|1957:04|1958:01", "1957Q1 1957Q2 1957Q3 1957Q4 1958Q1"),
        ("when", "1957:03|1957:04|1957:05", "1957-03 1957-04 1957-05"),
        ("when", "2020-W53|2021-W01", "2020-12-28 2021-01-04"),
        ("when", "31/12/55|31/12/85|31/12/15", "1955-12-31 1985-12-31 2015-12-31"),
        ("year", "622|623|624", "622 623 624"),
        ("time", "-0.5|0|0.25", "-0.5 0 0.25"),
        (
            "Date\tTime",
            "2024-01-30\t9:30|2024-01-30\t1:05:07.25 PM|2024-01-30\t24:00",
            "2024-01-30 09:30:00 2024-01-30 13:05:07.250000 2024-01-31 00:00:00",
        ),
        (
            "when",
            "2024-11-03 01:30-04:00|2024-11-03 01:00-05:00",
            "2024-11-03 05:30:00 2024-11-03 06:00:00",
        ),
        ("time", "3.5|1.25|7", "none none none"),
    ] {
        let (times, expected) = if expected.is_empty() {
            (times.replace('\n', "|"), days)
        } else {
            (times.into(), expected)
        };
        let table = read(file(header, &times));
        assert_eq!(labels(&table), expected, "{times}");
        assert!(
            table.columns().last().unwrap().values().is_sorted() && table.warnings().is_empty(),
            "{times}"
        );
    }
}

#[test]
fn doubtful_and_impossible_dates_are_refused() {
    let (reader, unclear) = (Reader::new(), file("date", "01/02/2024|02/02/2024|03/02/2024"));
    assert_refused(&reader, &unclear, &["01/02/2024", "--date-order"]);
    assert!(
        labels(&read_with(&reader.clone().date_order(DateOrder::Mdy), &unclear).unwrap())
            .ends_with("2024-03-02")
    );
    assert_refused(&reader, file("date", "13/01/2024|01/14/2024"), &["some rows"]);
    assert_refused(&reader, file("date", "24-01-30|24-01-31|24-02-01|24-02-02"), &["year first"]);
    assert_refused(
        &reader,
        file("date", "2023-02-28|2023-02-29|2023-03-01"),
        &["line 3", "no day 29"],
    );
    assert_refused(
        &reader,
        file("date", "2023-13-01|2023-02-01|2023-03-01"),
        &["line 2", "2023-13-01"],
    );
    assert_refused(&reader, file("date", "2023-01-01||2023-03-01"), &["line 3", "--time none"]);
    assert_refused(&reader, file("date", "3 Nivôse 2|2 Nivôse 2"), &["line 2", "--time none"]);
}

#[test]
fn rows_are_reversed_or_sorted_and_repeats_are_reported() {
    let reversed = read(file("year", "2003|2002|2001"));
    assert_eq!(
        (shown(&reversed), reversed.place(0).unwrap()),
        ("x=3.5,2.5,1.5".into(), "line 4 (2001)".into())
    );
    assert!(reversed.warnings().is_empty() && reversed.changes()[0].contains("newest first"));
    let mixed = read(file("year", "2001|2003|2002|2004|2004"));
    assert_eq!(shown(&mixed), "x=1.5,3.5,2.5,4.5,5.5");
    assert!(
        mixed.warnings()[0].contains("2002 (line 4) follows 2003")
            && mixed.warnings()[1].contains("lines 5 and 6")
    );

    let stacked = file("year", "2001|2002|2003|2004|2001|2002|2003|2004");
    assert!(
        read(&stacked).without_missing(Missing::Drop).unwrap_err().to_string().contains("stacks")
    );
    assert!(
        read_with(&Reader::new().time("none"), &stacked).unwrap().columns()[1].values().is_sorted()
    );
}

#[test]
fn bounds_cover_their_whole_period() {
    let table = read(file(
        "date",
        "2007-12-31 23:00|2008-01-01 00:00|2008-03-31 12:00|2008-04-01 00:00|2009-01-01 00:00",
    ));
    let rows = |from, to| {
        table.clone().between(from, to).map(|table| table.rows()).map_err(|error| error.to_string())
    };
    assert_eq!(
        [
            rows(Some("2008"), Some("2008")),
            rows(None, Some("2008Q1")),
            rows(Some("2008-03"), Some("2008-03-31"))
        ],
        [Ok(3), Ok(3), Ok(1)]
    );
    assert!(rows(Some("2010"), None).unwrap_err().contains("runs from 2007-12-31"));
    assert!(rows(Some("01/02/2008"), None).unwrap_err().contains("write it as"));
    assert!(read("1\n2\n").between(Some("2008"), None).is_err());
}

//! Files that a careless reader gets wrong with no word.

use crate::{assert_refused, labels, read, read_with, shown};
use fts_io::{Missing, Reader, RowOrder, Table};

fn only(reader: &Reader, file: &str, name: &str) -> Result<Table, fts_io::Error> {
    let source = reader.open(file.as_bytes())?;
    let column = source.find(name)?;
    source.read(&[column])?.without_missing(Missing::Keep)
}

#[test]
fn newest_first_rows_are_turned_under_any_name_and_spelling_of_their_time() {
    for (header, times, first) in [
        ("id,settleDate", "k,20230303|k,20230302|k,20230301", "2023-03-01"),
        ("close_time", "1677801600000|1677715200000|1677628800000", "2023-03-01"),
        ("", "3Q99|2Q99|1Q99", "1999Q1"),
        ("periodo", "2011T3|2011T2|2011T1", "2011Q1"),
        ("half", "2012-H1|2011-H2|2011-H1", "2011-01"),
        ("Date", "1900.11|1900.1|1900.09", "1900-09"),
        ("fiscal year", "1992|1991|1990", "1990"),
        ("Saison", "1992|1991|1990", "1990"),
        ("year,period", "2001,M01|2000,M12|2000,M11", "2000-11"),
        ("year,part", "2001,Q1|2000,Q4|2000,Q3", "2000Q3"),
        ("Jahr,Monat", "2001,Januar|2000,Dezember|,November", "2000-11"),
    ] {
        let rows = times.split('|').zip([3, 2, 1]).map(|(time, x)| format!("{time},{x}.5\n"));
        let table = read(format!("{header},x\n{}", String::from_iter(rows)));
        assert_eq!(shown(&table), "x=1.5,2.5,3.5", "{header}");
        assert!(labels(&table).starts_with(first) && table.warnings().is_empty(), "{header}");
    }
}

#[test]
fn an_order_that_cannot_be_established_is_asked_for() {
    for file in [
        "period,x\nweek 3 of 9,3.5\nweek 2 of 9,2.5\nweek 1 of 9,1.5\n",
        ",period,x\n0,w3,3.5\n1,w2,2.5\n2,w1,1.5\n",
        "elapsed_time,x\n0.7,3.5\n0.4,2.5\n0.2,1.5\n",
        "name,x\nMarch,3.5\nFebruary,2.5\nJanuary,1.5\n",
        "at,x\n12:30,3.5\n12:20,2.5\n12:10,1.5\n",
        "year,season,x\n2001,wet,3.5\n2000,dry,2.5\n2000,wet,1.5\n",
        "date,x\n3 Nivôse 2,3.5\n2 Nivôse 2,2.5\n1 Nivôse 2,1.5\n",
    ] {
        let refusal = only(&Reader::new(), file, "x").unwrap_err().to_string();
        assert!(refusal.contains("--row-order"), "{refusal}");
        let told = only(&Reader::new().row_order(RowOrder::NewestFirst), file, "x").unwrap();
        assert_eq!(shown(&told), "x=1.5,2.5,3.5", "{file}");
    }
    assert!(read("period,x\nw1,3.5\nw2,2.5\nw10,1.5\n").warnings().is_empty());
    let contrary = Reader::new().row_order(RowOrder::NewestFirst);
    assert_refused(&contrary, "year,x\n2001,1\n2002,2\n", &["run against"]);
}

#[test]
fn codes_far_from_the_other_values_are_missing_unless_they_are_kept() {
    for code in ["-99.9", "-9.99", "9999", "-32768", "1e30", "9.969209968386869e36"] {
        let file = format!("x\n4.5\n{code}\n7\n6\n");
        assert_eq!(shown(&read(&file)), "x=4.5,NaN,7,6");
        assert_eq!(read(&file).warning_codes(), ["missing-value-code"]);
        let kept = read_with(&Reader::new().keep_codes(true), &file).unwrap();
        assert!(
            kept.warnings().is_empty()
                && kept.columns()[0].values()[1] == code.parse::<f64>().unwrap()
        );
    }
    let counts = String::from_iter((0..12).map(|count| format!("{count}\n")));
    assert!(shown(&read(format!("x\n-1\n-1\n{counts}"))).starts_with("x=NaN,NaN,0"));
    for data in ["x\n97\n99.9\n103\n", "x\n-20\n-9.99\n3\n", "x\n2e20\n7e21\n", "x\n-1\n-1\n0\n1\n"]
    {
        assert!(read(data).warnings().is_empty() && !shown(&read(data)).contains("NaN"), "{data}");
    }
}

#[test]
fn marks_remarks_and_rows_of_codes_are_accounted_for() {
    let marked = read("year,x\n1990,2.5 p\n1991,: z\n1992,3(r)\n1993,4**\n1994,see note\n");
    assert_eq!(shown(&marked), "x=2.5,NaN,3,4,NaN");
    assert_eq!(marked.warning_codes(), ["marked-values", "remark"]);
    assert_refused(&Reader::new(), "year,x\n1990,2\n1991,see note\n1992,3\n", &["line 3"]);

    let coded = "day,a,b\nfactors,1,0\ntransform,5,2\n2001-01-01,1.5,2\n2001-01-02,2.5,3\n";
    for reader in [Reader::new(), Reader::new().time("none")] {
        let table = read_with(&reader, coded).unwrap();
        assert_eq!(shown(&table), "a=1.5,2.5 b=2,3");
        assert!(table.changes()[0].contains("line 2") && table.changes()[0].contains("line 3"));
    }

    let station = "Site 12 at 3.5 by 7.25 m up\r\r\nyear a b c d e\r\r\n1990 1 2 3 4 5\r\r\n1991 2 3 4 5 6\r\r\n1992 3 4 5 6 7 Provisional\r\r\n";
    let table = only(&Reader::new(), station, "e").unwrap();
    assert_eq!(
        (shown(&table), table.place(0).unwrap()),
        ("e=5,6,7".into(), "line 3 (1990)".into())
    );
    assert!(table.changes()[0].contains("line 5"));
}

#[test]
fn row_names_of_r_are_no_series_and_the_years_are_none_either() {
    let table = read("\"year\" \"x\"\n\"1\" 1990 2.5\n\"2\" 1991 3.5\n\"3\" 1992 1.5\n");
    assert_eq!((shown(&table), labels(&table)), ("x=2.5,3.5,1.5".into(), "1990 1991 1992".into()));
    for file in ["year,x\n1990,\n1991,\n1992,\n", "year,x\n1990\n1991\n1992\n"] {
        let refusal = Reader::new().open(file.as_bytes()).unwrap().named_or_numeric(&[""; 0]);
        assert!(refusal.unwrap_err().to_string().contains("`x` has no values"));
    }
    assert!(read("year\n1990\n1991\n1992\n").columns().is_empty());
}

#[test]
fn a_column_that_starts_late_is_still_offered() {
    let rows = (0..3000).map(|t| format!("{t},1.5,{}\n", if t < 2500 { "" } else { "2.5" }));
    assert_eq!(read(format!("t,a,b\n{}", String::from_iter(rows))).columns().len(), 2);
}

#[test]
fn uneven_spacing_is_warned_of_where_it_is_read() {
    let file = |times: &mut dyn Iterator<Item = u32>| {
        format!("time,x\n{}", String::from_iter(times.map(|time| format!("{time},1.5\n"))))
    };
    let table = read(file(&mut (0..30).map(|step| 7 * step).chain(210..240)));
    assert!(table.warnings()[0].contains("uneven"));
    assert!(table.between(Some("210"), None).unwrap().warnings().is_empty());
    assert!(read(file(&mut (0..40).filter(|day| day % 7 < 5))).warnings().is_empty());
}

#[test]
fn a_name_is_found_by_one_rule_before_and_after_reading() {
    let file = "x,X,Ab\n1.5,2,3\n4,5,6\n";
    let (source, table) = (Reader::new().open(file.as_bytes()).unwrap(), read(file));
    for name in ["x", "X", "aB"] {
        assert_eq!(table.column(name), Some(&table.columns()[source.find(name).unwrap()]));
    }
    assert_eq!(table.column("X").unwrap().values(), [2.0, 5.0]);
    assert_eq!(shown(&read("a\u{202e}b\u{ffff}\n1\n2\n")), "a b=1,2");
}

//! Stacked series, grids, times across, and several tables in one file.

use crate::{assert_refused, labels, read, read_with, shown};
use fts_io::{Layout, Missing, Reader};

#[track_caller]
fn assert_reads(reader: &Reader, file: &str, values: &str, times: &str) {
    let table = read_with(reader, file).unwrap().without_missing(Missing::Keep).unwrap();
    assert_eq!((shown(&table).as_str(), labels(&table).as_str()), (values, times));
}

#[test]
fn stacked_series_are_kept_by_their_labels_or_spread() {
    let file = "land,sex,t,x\nNew Zealand,f,1,1.5\nNew Zealand,f,2,2.5\nNew Zealand,f,3,3.5\nPeru,f,2,4\nPeru,f,3,5\nPeru,f,4,6\n";
    let refusal = read(file).without_missing(Missing::Drop).unwrap_err().to_string();
    assert!(
        refusal.contains("--where 'land=New Zealand'") && refusal.contains("--by land"),
        "{refusal}"
    );
    let peru = Reader::new().keep_where("land", "Peru");
    assert_reads(&peru, file, "x=4,5,6", "2 3 4");
    let spread = "New Zealand=1.5,2.5,3.5,NaN Peru=NaN,4,5,6";
    assert_reads(&Reader::new().by("land"), file, spread, "1 2 3 4");
    assert_reads(
        &peru.clone().keep_where("land", "New Zealand").by("land"),
        file,
        spread,
        "1 2 3 4",
    );
    assert_refused(&peru.keep_where("sex", "m"), file, &["no row", "`sex` has `f`"]);
    assert_refused(&Reader::new().by("sex").time("t"), file, &["more than once", "--where"]);
}

#[test]
fn the_months_of_a_grid_become_one_series() {
    let row = |year: u32, from: u32| {
        format!("{year} {}", Vec::from_iter((from..from + 12).map(|x| x.to_string())).join(" "))
    };
    let counted = Vec::from_iter((1..=24).map(f64::from));
    let body = format!("{} 0.5\n{} 0.25\n", row(1991, 13), row(1990, 1));
    for header in [
        "Jahr Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez Mittel",
        "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC YEAR",
        "Year 1 2 3 4 5 6 7 8 9 10 11 12 All",
    ] {
        let table = read(format!("{header}\n{body}"));
        assert_eq!(table.column("value").unwrap().values(), counted, "{header}");
        assert!(
            labels(&table).ends_with("1991-11 1991-12") && table.changes()[0].contains("left out")
        );
        let apart = read_with(&Reader::new().layout(Layout::Columns), format!("{header}\n{body}"));
        assert!(apart.unwrap().columns().len() >= 13);
    }

    let unnamed = format!("1990 1992\n{}\n{}\n1992 25 26\n-99\n", row(1990, 1), row(1991, 13));
    let whole = format!("{}\n{}\n", row(1990, 1), row(1991, 13));
    let refusal =
        Reader::new().open(whole.as_bytes()).unwrap().named_or_numeric(&[""; 0]).unwrap_err();
    assert!(refusal.to_string().contains("--layout year-month"));
    let longer = unnamed.replace("1992 25 26", &format!("{}\n1993 37 38", row(1992, 25)));
    let table = read_with(&Reader::new().layout(Layout::YearMonth), longer).unwrap();
    let values = table.columns()[0].values();
    assert!(
        values[..38].iter().copied().eq((1..=38).map(f64::from))
            && values[38].is_nan()
            && values.len() == 48
    );
}

#[test]
fn times_across_the_header_give_a_column_for_each_row() {
    let packed = "unit,geo\\time\t2003 \t2002 \t2001 \nkg,AA\t3 e\t2\t: \nkg,BB\t6\t5\t4\n";
    assert_reads(&Reader::new(), packed, "AA=NaN,2,3 BB=4,5,6", "2001 2002 2003");
    assert_reads(&Reader::new().keep_where("geo", "BB"), packed, "BB=4,5,6", "2001 2002 2003");
    let titled =
        "Source,Bank\n\nName,Code,2000Q1,2000Q2,2000Q3,Note\nOne,A,1.5,2,3,new\nTwo,B,,,,\n";
    assert_reads(&Reader::new(), titled, "One=1.5,2,3", "2000Q1 2000Q2 2000Q3");
    assert!(["Note", "line 5"].iter().all(|word| read(titled).changes().concat().contains(word)));
    let steps = "site,10,20,30\nup,1.5,2,3\ndown,4,5,6\n";
    assert_reads(&Reader::new().layout(Layout::Across), steps, "up=1.5,2,3 down=4,5,6", "10 20 30");
    assert_eq!(
        shown(&read("name,a,b,c\nx,2001,2002,2003\ny,7,8,9\n")),
        "a=2001,7 b=2002,8 c=2003,9"
    );
}

#[test]
fn a_new_header_or_frequency_starts_a_table() {
    let headed =
        "Yields\n,a\n200001,1.5\n200002,2.5\n200003,3.5\n\nBy the year\n,a\n2000,7\n2001,8\n";
    let mixed = "when,a\n2000,7\n2000 JAN,1.5\n2000 FEB,2.5\n2000 MAR,3.5\n2001,8\n";
    let totals = "year,period,a\n2000,M01,1.5\n2000,M02,2.5\n2000,M03,3.5\n2000,M13,7\n";
    for file in [headed, mixed, totals] {
        assert_reads(&Reader::new(), file, "a=1.5,2.5,3.5", "2000-01 2000-02 2000-03");
        assert!(read(file).warnings()[0].contains("--table"));
        assert_refused(&Reader::new().table("3"), file, &["none of the tables"]);
    }
    for (file, table) in [(headed, "2"), (headed, "THE YEAR"), (mixed, "1"), (mixed, "annual")] {
        assert_reads(&Reader::new().table(table), file, "a=7,8", "2000 2001");
    }
    assert!(read("year,a\n2000,1\n2001,2\nyear,a\n2002,3\n2003,4\n").warnings().is_empty());
}

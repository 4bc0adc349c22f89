//! Layouts, numbers and encodings of text files.

use crate::{assert_refused, read, read_with, shown};
use fts_io::{Decimal, Delimiter, Missing, Reader};

#[test]
fn tables_are_found_under_titles_and_above_notes() {
    for file in [
        "a,b\n1.5,2\n-3,4\n7,0.5",
        "a;b;\r1,5;2;\r-3;4;\r;;\r7;0,5;\r",
        "sep=|\n a | b\n 1.5 | 2\n -3 | 4\n7|.5\n",
        "Report 7, of 2024\nRows:,3\n\na,b\n(m),(kg)\n1.5,2\n\n-3,4\n7,5E-1\n\nSource: us, 2024\n",
        "Prices,\na,b\n\"1.5\", \"2\"\n\u{2212}3,+4\n7,0.5\nTotal,6.5\n",
        "% notes on 12 things\n% a, b\n  1.5   2\n -3 \t 4\n# gap\n 7 0.5\n",
        "```csv\na,b\n1.5,2\na,b\n(3),4\n7,0.5\n```\n",
        "\"a\" \"b\"\n\"1\" 1.5 2\n\"2\" -3 4\n\"3\" 7 0.5\n",
        ",a,b\n0,1.5,2\n1,-3,4\n2,7,0.5\n",
        "note\ta\tb\nx, y\t$1.50\t2 EUR\n\"two\nlines\"\t-$3\t4%\n5\" disk\t7\t0.5\n",
    ] {
        assert_eq!(shown(&read(file)), "a=1.5,-3,7 b=2,4,0.5", "{file}");
    }
}

#[test]
fn a_bare_column_keeps_every_value() {
    assert_eq!(shown(&read("0\n1e3\nNA\n\n#N/A\n-2\n")), "column1=0,1000,NaN,NaN,-2");
    assert_eq!(shown(&read("Nile minima\nlevel\n1,5\n2,25\n1,75\n")), "level=1.5,2.25,1.75");
    assert_eq!(shown(&read("987.5\n1,234.5\n1,300\n")), "column1=987.5,1234.5,1300");
    assert_eq!(shown(&read("nan\n2\n3\n")), "column1=NaN,2,3");
    assert_eq!(shown(&read("1,17\n2,25\n3,4\n")), "column2=17,25,4");
    assert_eq!(shown(&read(",0\n0,1.5\n1,2.5\n2,0.5\n")), "0=1.5,2.5,0.5");
    assert_refused(&Reader::new(), "1,5\n7,25\n3,4\n", &["line 1", "--delimiter"]);
    assert_eq!(
        shown(&read_with(&Reader::new().delimiter(Delimiter::None), "1,5\n7,25\n").unwrap()),
        "column1=1.5,7.25"
    );
}

#[test]
fn the_decimal_mark_is_settled_by_the_whole_file_or_asked_for() {
    let late = format!("x\ty\n{}1.234,5\t1\n", "1.250\t7\n2,500\t7\n".repeat(1500));
    assert_eq!(read(late).columns()[0].values()[2998..], [1250.0, 2.5, 1234.5]);
    assert_eq!(shown(&read("x;y\n1.250;0,5\n2.500;1\n")), "x=1250,2500 y=0.5,1");
    assert_eq!(
        shown(&read("x;y\n1 234,5;1'000\n12\u{a0}345;2,5K\n")),
        "x=1234.5,12345 y=1000,2500"
    );
    assert_eq!(
        shown(&read("x,y\n\"1,23,456.5\",666.01M\n2,1.5D+01\n")),
        "x=123456.5,2 y=666010000,15"
    );
    let (unclear, reader) = ("x\ty\n1,250\t1\n2,500\t2\n", Reader::new());
    assert_refused(&reader, unclear, &["1,250", "--decimal"]);
    assert_eq!(
        shown(&read_with(&reader.clone().decimal(Decimal::Comma), unclear).unwrap()),
        "x=1.25,2.5 y=1,2"
    );
    assert!(read("x;y\n1,250;1\n2,500;2\n").warnings()[0].contains("--decimal"));
    assert_refused(&reader, "x;y\n1,5;1\n2.5;2\n", &["line 3", "2.5", "decimal comma"]);
}

#[test]
fn text_and_stray_fields_are_errors_with_their_line() {
    for (file, words) in [
        ("x,y\n1,2\n3,about 4\n5,6\n", &["line 3", "about 4", "`y`"][..]),
        ("x\n1.5\noops\n2.5\n", &["line 3", "oops"]),
        ("x\n1.5\n2.5\n3.5x\n", &["line 4", "3.5x"]),
        ("x\n1.5.\n2.5\n3.5\n", &["line 2", "1.5."]),
        ("x,y\n1.5,inf\n3,4\n5,6\n", &["line 2", "inf"]),
        ("x,y\n1.5,2\n3,1,234.5\n5,6\n", &["line 3", "3 fields"]),
        ("date,x\n2020-01-01,1,5\n2020-01-02,2,5\n", &["line 1", "2 names"]),
        ("x y\n1.5 2\n3\n5 6\n", &["line 3", "1 field"]),
        ("x,y\n1,\"2\n3,4\n", &["line 2", "quotation"]),
        ("year,x\n622,about 1157\n623,1088\n624,1169\n", &["line 2", "about 1157"]),
        ("x\nabout 9.5\n1.5\n2.5\n", &["line 2", "about 9.5"]),
        ("date,x\nsoon,1.5\n2020-01-02,2\n2020-01-03,3\n", &["line 2", "soon"]),
        ("year;x\n622;1.157\n623;984\n624;1.169\n", &["1.157", "--decimal"]),
        ("", &["empty"]),
        ("x,y\n", &["no rows"]),
        ("<html><body>404</body></html>", &["HTML"]),
    ] {
        assert_refused(&Reader::new(), file, words);
    }
    assert_refused(&Reader::new(), b"\x1f\x8b\x08", &["gzip"]);
    assert_refused(&Reader::new(), "1,".repeat(fts_io::MAX_COLUMNS + 1), &["fields", "limit"]);
    let endless = Reader::new().open(std::io::repeat(b'7')).unwrap_err();
    assert!(endless.to_string().contains("length of line 1"));
}

#[test]
fn any_encoding_gives_the_same_names() {
    let file = "Дата;Цена закрытия\r\n01.02.2024;1,5\r\n02.02.2024;2,5\r\n";
    let utf16 = |order: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{file}").encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let legacy = encoding_rs::WINDOWS_1251.encode(file).0.into_owned();
    for bytes in [
        format!("\u{feff}{file}").into_bytes(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        legacy,
    ] {
        assert_eq!(shown(&read(bytes)), "Цена закрытия=1.5,2.5");
    }
    assert_eq!(shown(&read(b"x\n\xa31.5\n\x802.5\n")), "x=1.5,2.5");
    assert_eq!(
        shown(&read_with(&Reader::new().encoding("windows-1250"), b"\xe8\n1\n2\n").unwrap()),
        "č=1,2"
    );
}

#[test]
fn columns_are_found_by_any_of_their_names() {
    let file =
        "Price,Close,Close,Adj Close\nTicker,A,B,A\nDate,,,\n2020-01-01,1,2,3\n2020-01-02,4,5,6\n";
    let source = Reader::new().open(file.as_bytes()).unwrap();
    assert_eq!(source.names(), ["Price", "Close A", "Close B", "Adj Close"]);
    assert_eq!(
        ["close b", "B", "4", "adj_close", "date"].map(|name| source.find(name).unwrap()),
        [2, 2, 3, 3, 0]
    );
    assert!(source.find("Close").unwrap_err().to_string().contains("2 `Close A`, 3 `Close B`"));
    assert_eq!(source.read(&[3]).unwrap().time().unwrap().name(), "Date");
    assert_eq!(shown(&read("p,p,\u{1b}[1m\n1.5,2,3\n4,5,6\n")), "p=1.5,4 p_2=2,5 [1m=3,6");
    assert_eq!(
        shown(&read_with(&Reader::new().header(1).last_line(3), "7,8\n1.5,2\n4,5\n9,9\n").unwrap()),
        "7=1.5,4 8=2,5"
    );
}

#[test]
fn missing_values_are_dropped_filled_or_refused() {
    let table = read("x,y\n.,1\n1,2\nnull,3\n#DIV/0!,4\n4,5\n5,\n");
    let dropped = table.clone().without_missing(Missing::Drop).unwrap();
    assert_eq!(
        (shown(&dropped), dropped.place(1).unwrap()),
        ("x=1,4 y=2,5".into(), "line 6".into())
    );
    assert!(dropped.warnings()[0].contains("4 rows"));
    assert_eq!(
        shown(&table.clone().without_missing(Missing::Interpolate).unwrap()),
        "x=1,2,3,4 y=2,3,4,5"
    );
    assert!(table.without_missing(Missing::Error).unwrap_err().to_string().starts_with("line 2"));

    assert!(read("x\n1\n-999\n2\n").warnings()[0].contains("--na=-999"));
    assert_eq!(
        shown(&read_with(&Reader::new().na("-999").na("gap"), "x\n1\n-999.0\ngap\n2\n").unwrap()),
        "x=1,NaN,NaN,2"
    );
}

//! Workbooks and Stata files, built here byte by byte.

use crate::{assert_refused, labels, read, read_with, shown};
use fts_io::Reader;
use std::io::{Cursor, Write};

pub(crate) fn workbook() -> Vec<u8> {
    let text =
        |at: &str, text: &str| format!(r#"<c r="{at}" t="inlineStr"><is><t>{text}</t></is></c>"#);
    let day = |row: u32| {
        format!(
            r#"<row r="{row}"><c r="B{row}" s="1"><v>{}</v></c><c r="C{row}"><v>{row}.125</v></c></row>"#,
            45330 - row
        )
    };
    let sheet = |rows: String| format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
    let missing =
        r#"<row r="6"><c r="B6" s="1"><v>45324</v></c><c r="C6" t="e"><v>#N/A</v></c></row>"#;
    let data = format!(
        r#"<row r="1">{}</row><row r="3">{}{}</row>{}{}{missing}"#,
        text("A1", "Title"),
        text("B3", "Day"),
        text("C3", "a \"b\"&#10;c"),
        day(4),
        day(5)
    );
    let link = |id: u32| {
        format!(
            r#"<Relationship Id="r{id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet" Target="worksheets/sheet{id}.xml"/>"#
        )
    };
    let parts = [
        ("_rels/.rels", r#"<Relationships><Relationship Id="r" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument" Target="xl/workbook.xml"/></Relationships>"#.into()),
        ("xl/workbook.xml", r#"<workbook><sheets><sheet name="Notes" r:id="r1"/><sheet name="Data" r:id="r2"/></sheets></workbook>"#.into()),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{}{}</Relationships>", link(1), link(2))),
        ("xl/styles.xml", r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>"#.into()),
        ("xl/worksheets/sheet1.xml", sheet(format!(r#"<row r="1">{}</row>"#, text("A1", "Read me")))),
        ("xl/worksheets/sheet2.xml", sheet(data)),
    ];
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A file of format 114 with a float `x`, and then an integer `when` in the format given.
pub(crate) fn stata(format: &str, times: [i16; 3]) -> Vec<u8> {
    let padded = |text: &str, len: usize| [text.as_bytes(), &vec![0; len - text.len()]].concat();
    let mut file = [
        &[114, 2, 1, 0, 2, 0, 3, 0, 0, 0][..],
        &[0; 99],
        &[254, 252],
        &padded("x", 33),
        &padded("when", 33),
        &[0; 6],
    ]
    .concat();
    file.extend([padded("%9.0g", 49), padded(format, 49), vec![0; 2 * 33 + 2 * 81 + 5]].concat());
    for (x, time) in [1.5, f32::from_bits(0x7f00_0000), -2.125].into_iter().zip(times) {
        file.extend(x.to_le_bytes().into_iter().chain(time.to_le_bytes()));
    }
    file
}

#[test]
fn a_workbook_gives_its_first_table() {
    let table = read(workbook());
    assert_eq!(
        (shown(&table), labels(&table)),
        ("a 'b' c=NaN,5.125,4.125".into(), "2024-02-02 2024-02-03 2024-02-04".into())
    );
    assert!(table.notes()[0].contains("--sheet") && table.place(0).unwrap().starts_with("line 6"));
    assert_eq!(shown(&read_with(&Reader::new().sheet("data"), workbook()).unwrap()), shown(&table));
    assert_refused(&Reader::new().sheet("3"), workbook(), &["`Notes`, `Data`"]);
    assert_refused(&Reader::new().sheet("1"), "1\n2\n", &["--sheet"]);
    assert_refused(&Reader::new(), &workbook()[..200], &["zip archive"]);
}

#[test]
fn a_workbook_that_unpacks_to_too_much_or_understates_its_size_is_refused() {
    for (size, cause) in [(0x7000_0000_u32, "over the limit"), (5, "zip archive")] {
        let mut bytes = workbook();
        let entry = bytes.windows(4).rposition(|magic| magic == b"PK\x01\x02").unwrap();
        bytes[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        assert_refused(&Reader::new(), bytes, &[cause]);
    }
}

#[test]
fn stata_times_count_from_1960() {
    for (format, times, expected) in [
        ("%tq", [-1, 0, 5], "1959Q4 1960Q1 1961Q2"),
        ("%tmCCYY", [-1, 0, 13], "1959-12 1960-01 1961-02"),
        ("%td", [-1, 0, 366], "1959-12-31 1960-01-01 1961-01-01"),
        ("%ty", [1990, 1991, 1992], "1990 1991 1992"),
    ] {
        let table = read(stata(format, times));
        assert_eq!((shown(&table), labels(&table)), ("x=1.5,NaN,-2.125".into(), expected.into()));
    }
    let whole = stata("%td", [1, 2, 3]);
    assert_refused(&Reader::new(), &whole[..whole.len() - 3], &["cut short"]);
}

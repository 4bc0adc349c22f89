//! Workbooks and Stata files, built here byte by byte.

use crate::{assert_refused, labels, read, read_with, shown};
use fts_io::Reader;
use std::io::{Cursor, Write};

fn zipped<T: AsRef<[u8]>>(parts: impl IntoIterator<Item = (&'static str, T)>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn gzipped(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn workbook() -> Vec<u8> {
    zipped(workbook_parts())
}

/// The workbook with each of these texts replaced.
fn workbook_with(changes: &[(&str, &str)]) -> Vec<u8> {
    let change =
        |text: String| changes.iter().fold(text, |text, (old, new)| text.replace(old, new));
    zipped(workbook_parts().map(|(name, text)| (name, change(text))))
}

fn workbook_parts() -> [(&'static str, String); 6] {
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
    [
        ("_rels/.rels", r#"<Relationships><Relationship Id="r" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument" Target="xl/workbook.xml"/></Relationships>"#.into()),
        ("xl/workbook.xml", r#"<workbook><sheets><sheet name="Notes" r:id="r1"/><sheet name="Data" r:id="r2"/></sheets></workbook>"#.into()),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{}{}</Relationships>", link(1), link(2))),
        ("xl/styles.xml", r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>"#.into()),
        ("xl/worksheets/sheet1.xml", sheet(format!(r#"<row r="1">{}</row>"#, text("A1", "Read me")))),
        ("xl/worksheets/sheet2.xml", sheet(data)),
    ]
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

#[test]
fn stata_counts_leap_seconds_in_one_format_alone() {
    // There had been 23 leap seconds by November 2007, and 27 by 2017.
    let with_times = |format: &str| {
        let mut file = stata(format, [0; 3]);
        let (start, kind) = (file.len() - 18, file.iter().position(|&byte| byte == 252).unwrap());
        file[kind] = 255;
        file.truncate(start);
        for count in [0.0_f64, 1_511_395_223_000.0, 1_798_848_027_000.0] {
            file.extend(1.5_f32.to_le_bytes().into_iter().chain(count.to_le_bytes()));
        }
        labels(&read(file))
    };
    assert_eq!(with_times("%tC"), "1960-01-01 2007-11-23 2017-01-01");
    assert!(with_times("%tc").ends_with("2007-11-23 00:00:23 2017-01-01 00:00:27"));
}

#[test]
fn a_workbook_has_dates_before_1900_and_from_1904_and_hides_its_hidden_sheets() {
    let early = workbook_with(&[("45326", "-363"), ("45325", "1"), ("45324", "61")]);
    assert_eq!(labels(&read(early)), "1899-01-01 1900-01-01 1900-03-01");
    let mac = ("<sheets>", r#"<workbookPr date1904="1"/><sheets>"#);
    assert!(labels(&read(workbook_with(&[mac]))).starts_with("2028-02-03"));
    let unformatted = workbook_with(&[mac, (r#" s="1""#, ""), (">Day<", ">Date<")]);
    assert!(labels(&read(unformatted)).starts_with("2028-02-03"));

    let hidden = workbook_with(&[(r#"name="Data""#, r#"name="Data" state="hidden""#)]);
    assert_refused(&Reader::new(), &hidden, &["no visible sheet", "--sheet"]);
    assert_eq!(read_with(&Reader::new().sheet("Data"), hidden).unwrap().rows(), 3);
}

#[test]
fn an_ods_sheet_is_read_unless_its_repeats_are_past_the_limit() {
    let cell = |value: &str| {
        format!(r#"<table:table-cell office:value-type="float" office:value="{value}"/>"#)
    };
    let ods = |rows: &str| {
        let content = format!(
            r#"<office:document-content><office:body><office:spreadsheet><table:table table:name="A">{rows}</table:table></office:spreadsheet></office:body></office:document-content>"#
        );
        zipped([
            ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
            ("META-INF/manifest.xml", "<manifest/>"),
            ("content.xml", &content),
        ])
    };
    let row = |repeats: u32, cells: &str| {
        format!(
            r#"<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>"#
        )
    };
    assert_eq!(
        shown(&read(ods(&(row(2, &cell("1.5")) + &row(1, &cell("4")))))),
        "column1=1.5,1.5,4"
    );
    let wide = cell("1").replace("/>", r#" table:number-columns-repeated="90"/>"#);
    assert_refused(&Reader::new(), ods(&row(1_000_000, &wide)), &["cells", "limit"]);
}

#[test]
fn packed_files_are_unpacked_within_limits() {
    let (long, short) = ("year,a\n2000,1.5\n2001,2\n2002,3\n", "year,b\n2000,7\n2001,8\n");
    assert_eq!(shown(&read(gzipped(long))), "a=1.5,2,3");
    assert_eq!(read(gzipped(workbook())).rows(), 3);
    let archive =
        zipped([("read me.txt", "About the data"), ("short.csv", short), ("long.csv", long)]);
    assert_eq!(
        (shown(&read(&archive)), read(&archive).warning_codes()),
        ("a=1.5,2,3".into(), &["several-tables"][..])
    );
    assert_eq!(shown(&read_with(&Reader::new().table("SHORT"), archive).unwrap()), "b=7,8");

    let reader = Reader::new();
    assert_refused(&reader, &gzipped(long)[..25], &["gzip", "cut short"]);
    assert_refused(&reader, gzipped(b"X\n\0\0\0\x03"), &["write.csv"]);
    let line = vec![b'7'; fts_io::MAX_LINE + 1];
    assert_refused(&reader, gzipped(&line), &["length of line 1"]);
    assert_refused(&reader, zipped([("a.csv", &line)]), &["length of line 1"]);
    // A gzip file may have any number of parts, so a huge one is quick to make.
    let blank = gzipped(gzipped([vec![b' '; 1 << 20], vec![b'\n']].concat()).repeat(500));
    assert_refused(&reader, gzipped(gzipped(gzipped(gzipped(long)))), &["packed", "limit"]);
    assert_refused(&reader, blank, &["unpacked size", "limit"]);
}

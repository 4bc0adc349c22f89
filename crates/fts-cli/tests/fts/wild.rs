//! Files exactly as their publishers serve them.

use crate::{Folder, assert_near};

#[test]
#[ignore = "needs downloads that cannot be bundled, in wild/ of the folder named by FTS_DATA"]
fn downloaded_files_read_with_no_flag_but_the_column() {
    let (folder, wild) =
        (Folder::new(), std::path::Path::new(&std::env::var("FTS_DATA").unwrap()).join("wild"));
    for (file, column, rows, first, last, missing, start) in [
        ("yahoo_dax_null_rows.csv", "Close", 2322, 7408.02002, 5054.529785, 35, "2000-06-05"),
        (
            "yfinance_nikkei_3row_header.csv",
            "Close",
            1465,
            19594.16015625,
            26094.5,
            0,
            "2017-01-04",
        ),
        ("investing_ftse100.csv", "Price", 4562, 6039.9, 6818.95, 0, "2001-01-03"),
        ("stooq_px_polish.csv", "Zamkniecie", 1064, 1083.65, 1367.33, 0, "2018-01-02"),
        ("fred_dcoilwtico.csv", "DCOILWTICO", 1304, 97.48, 59.2, 46, "2013-02-12"),
        (
            "bundesbank_usd_eur.csv",
            "BBEX3.D.USD.EUR.BB.AC.000",
            8505,
            1.1789,
            1.0878,
            2541,
            "1999-01-01",
        ),
        ("nasdaq_aapl_dollars.csv", "Close/Last", 2518, 29.8557, 273.36, 0, "2010-03-01"),
        ("berkeley_earth_tavg.txt", "Anomaly", 3159, 0.391, 0.932, 11, "1750-01"),
        ("us_macro_quarterly.xlsx", "GDPC96", 228, 2851.778, 15965.569, 0, "1957Q1"),
        ("lutkepohl2.dta", "inv", 92, 180.0, 830.0, 0, "1960Q1"),
    ] {
        std::fs::copy(wild.join(file), folder.path(file)).unwrap();
        let json = folder.json(&format!("describe {file}"));
        let found = json["columns"]
            .as_array()
            .unwrap()
            .iter()
            .find(|found| found["name"] == column)
            .unwrap_or_else(|| panic!("{json}"));
        assert!(
            json["rows"] == rows
                && found["missing"] == missing
                && json["time"]["first"] == start
                && json["warnings"][0].is_null(),
            "{json}"
        );
        assert_near(&found["first"], first, 1e-9);
        assert_near(&found["last"], last, 1e-9);
        assert_eq!(
            folder.json(&format!("memory {file} -c {column}"))["results"][0]["n"],
            rows - missing
        );
    }
    for file in [
        "investing_ftse100.csv",
        "stooq_px_polish.csv",
        "yfinance_nikkei_3row_header.csv",
        "nasdaq_aapl_dollars.csv",
        "yahoo_dax_null_rows.csv",
    ] {
        assert_eq!(
            folder.json(&format!("range {file} --report page.html"))["periods"][0]["semiparametric_rank"]
                ["rank"],
            1
        );
    }
}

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

#[test]
#[ignore = "needs downloads that cannot be bundled, in wild/ of the folder named by FTS_DATA"]
fn downloads_of_other_shapes_and_formats_read_as_pandas_was_made_to() {
    let (folder, wild) =
        (Folder::new(), std::path::Path::new(&std::env::var("FTS_DATA").unwrap()).join("wild"));
    for (line, rows, start, first, last, missing) in [
        ("binance_klines.csv -c close", 744, "2023-01-01 00:00:00", 16529.67, 23125.13, 0),
        ("destatis_cpi.csv -c 3", 72, "2019-01", 97.7, 119.9, 1),
        ("dino_groundwater.csv -c 6", 3222, "1981-02-19", 135.0, 175.0, 1),
        ("eurostat_life_expectancy.tsv --where geo=AT", 59, "1960", 74.1, 83.2, 11),
        ("fred_md.csv -c UNRATE", 751, "1959-01-01", 6.0, 5.4, 0),
        ("french_factors.csv -c Mkt-RF", 1120, "1926-07", 2.96, 2.07, 0),
        ("french_factors.zip -c Mkt-RF --table 2", 92, "1927", 29.47, -6.93, 0),
        ("gistemp_grid.csv", 1728, "1880-01", -0.18, 1.18, 5),
        ("hadcet_grid.txt", 4308, "1659-01", 3.0, 12.4, 2),
        ("ons_gdp.csv", 279, "1955Q1", 134_886.0, 639_452.0, 0),
        ("ons_gdp.csv --table 1", 76, "1948", 422_621.0, 2_536_090.0, 0),
        ("owid_co2_per_head.csv --where Entity=Argentina", 136, "1887", 0.4, 4.2, 0),
        ("shiller_ie_data.xls", 1742, "1871-01", 4.44, 1903.03, 0),
        ("silso_sunspots.csv -c 5", 3245, "1749-01", 9.7, 0.7, 828),
        ("usgs_two_gauges.parquet -c 2", 1097, "2002-01-01", 3.2, 10.5, 0),
    ] {
        let file = line.split(' ').next().unwrap();
        std::fs::write(folder.path(file), std::fs::read(wild.join(file)).unwrap()).unwrap();
        let json = folder.json(&format!("describe {line}"));
        let column = &json["columns"][0];
        assert!(
            json["rows"] == rows && json["time"]["first"] == start && column["missing"] == missing,
            "{json}"
        );
        assert_near(&column["first"], first, 1e-9);
        assert_near(&column["last"], last, 1e-9);
    }
}

//! The part of the page on several series together.

use super::{Caller, doubts, p_value};
use fts_core::format::or_dash;
use fts_report::{Cell, Page, Table, Tone};
use fts_study::JointReport;

pub(super) fn add(page: &mut Page, joint: &JointReport, names: &[&str], caller: &Caller) {
    let named = |text: &str| {
        let each = names.iter().enumerate().rev();
        each.fold(text.to_owned(), |text, (at, name)| {
            text.replace(&format!("column {at}:"), &format!("{name}:"))
        })
    };
    let (conclusions, season) = (
        joint.conclusions(),
        Vec::from_iter(joint.season().map(|period| ("season", period.to_string()))),
    );
    page.section("The series together").paragraph(
        "Series are cointegrated if some combination of them has less memory than they have. The rank is the number of such relations. These parts use the rows that all the series have, with any outliers and jumps left in. The FCVAR takes the last 10,000 at most.",
    );
    page.subsection("Is d the same?").paragraph(&conclusions[0]);
    if let Ok(test) = joint.equal_d() {
        page.folded(
            &format!("Nielsen and Shimotsu's test, with the p-value {}", p_value(test.p_value())),
            &named(&test.to_string()),
        );
    }
    page.commands([caller.call("test equal-d", names, &season)]);
    page.subsection("The rank").paragraph(&conclusions[1]);
    if let Ok(rank) = joint.rank() {
        doubts(page, rank.warnings(), named);
        page.folded("The estimate in full", &named(&rank.to_string()));
    }
    page.commands([caller.call("test rank", names, &season)]);

    page.subsection("The fractionally cointegrated VAR").paragraph(&conclusions[2]);
    let Ok(tests) = joint.rank_tests() else { return };
    let mut table = Table::new(["rank", "d", "b", "LR", "p-value"]);
    for (rank, row) in tests.rows().iter().enumerate() {
        let tone = if tests.rank(0.05) == Some(rank) { Tone::Aside } else { Tone::Plain };
        let [d, b, lr] =
            [Some(row.fit().d()), Some(row.fit().b()), row.lr()].map(|value| or_dash(value, 2));
        table.row(
            [rank.to_string(), d, b, lr, row.p_value().map(p_value).unwrap_or_default()]
                .map(|text| Cell::new(text).tone(tone)),
        );
    }
    page.table(&table);
    doubts(page, tests.warnings(), named);
    let mut flags = vec![("lags", tests.lags().to_string())];
    let mut calls = vec![caller.call("fcvar rank", names, &flags)];
    if let Some((rank, fit)) = joint.fcvar() {
        page.folded(
            &format!("The fit at rank {rank}, with the series in the order {}", names.join(", ")),
            &named(&fit.to_string()),
        );
        flags.push(("rank", rank.to_string()));
        calls.push(caller.call("fcvar fit", names, &flags));
    }
    if joint.season().is_some() {
        page.paragraph("The FCVAR was fitted to the series less their seasonal means, so its commands need such data.");
    }
    page.commands(calls);
}

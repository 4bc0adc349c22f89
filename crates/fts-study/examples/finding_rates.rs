//! How often the report's finding is right: `cargo run --release --example finding_rates [DRAWS]`.

#[path = "../tests/fts_study/designs.rs"]
#[expect(dead_code, reason = "only the test reads the rates that are asked for")]
mod designs;

use fts_core::Named;
use fts_study::Finding;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let draws = std::env::args().nth(1).map_or(Ok(1000), |text| text.parse())?;
    println!("| Design | Right finding | n = 250 | 1,000 | 2,500 |\n|---|---|---|---|---|");
    for design in &designs::DESIGNS {
        let findings = std::thread::scope(|scope| {
            let jobs = [250, 1000, 2500].map(|n| scope.spawn(move || design.findings(n, draws)));
            jobs.map(|job| job.join().expect("a design has findings"))
        });
        let cells = findings.map(|findings| {
            let percent = |wanted| {
                100.0 * findings.iter().filter(|&&it| it == wanted).count() as f64 / draws as f64
            };
            format!("{:.0} ({:.0})", percent(design.4), percent(Finding::Unclear))
        });
        println!(
            "| {} | `{}` | {} |",
            design.0,
            design.4.name().unwrap_or_default(),
            cells.join(" | ")
        );
    }
    Ok(())
}

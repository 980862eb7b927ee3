//! Races horner against its peers, in a default build and a native one.
//!
//! ```text
//! cargo bench --bench race                      # print the tables and the targets
//! cargo bench --bench race -- --write-docs      # also refresh the manual and the README
//! cargo bench --bench race -- --rounds 3        # sooner, and noisier
//! HORNER_SUITE=slices cargo bench --bench race  # build and run one suite alone
//! ```

mod allocator;
mod case;
mod contenders;
mod polynomials;
mod report;
mod rounds;
mod suites;

use case::Case;
use divan::Bencher;
use std::env;
use std::error::Error;
use std::path::Path;

#[divan::bench(args = suites::small_cases(), sample_size = 32, sample_count = 40, max_time = 0.002)]
fn small(bencher: Bencher, case: &Case) {
    case.run(bencher);
}

#[divan::bench(args = suites::large_cases(), sample_size = 1, sample_count = 3)]
fn large(bencher: Bencher, case: &Case) {
    case.run(bencher);
}

fn main() -> Result<(), Box<dyn Error>> {
    // Without `--bench` this is `cargo test`, and divan runs each case once for its check.
    if env::var_os(rounds::IN_A_ROUND).is_some() || env::args().all(|flag| flag != "--bench") {
        divan::main();
        return Ok(());
    }
    if suites::ONLY.is_some_and(|name| !suites::NAMES.contains(&name)) {
        return Err(format!("HORNER_SUITE must be one of {}", suites::NAMES.join(", ")).into());
    }
    let (mut count, mut write_docs) = (15, false);
    let mut arguments = env::args().skip(1).filter(|flag| flag != "--bench");
    while let Some(flag) = arguments.next() {
        match flag.as_str() {
            "--write-docs" => write_docs = true,
            "--rounds" => {
                let number = arguments.next().and_then(|text| text.parse().ok());
                count = number.filter(|&n| n > 0).ok_or("--rounds takes a positive number")?;
            }
            _ => return Err(format!("{flag} is neither --write-docs nor --rounds N").into()),
        }
    }
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("race");
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    if write_docs {
        report::check_markers(root)?;
    }
    let results = rounds::run(count, &scratch)?;
    report::print(&results, &scratch)?;
    if write_docs {
        report::write_docs(&results, root)?;
    }
    Ok(())
}

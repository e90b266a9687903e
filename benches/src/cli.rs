//! The command line of `cargo compare`.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::{Parser, Subcommand};

use crate::harness::{self, Effort, Filter, Operation};
use crate::report::{self, Results};
use crate::{Suite, build_time};

pub(crate) type Fallible<T = ()> = Result<T, Box<dyn Error>>;

/// Measures Polywire beside its peers. A full, unfiltered run rewrites its page in benches/results/.
#[derive(Parser)]
#[command(bin_name = "cargo compare", args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    filter: Filter,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
struct Options {
    /// Fewer and shorter rounds
    #[arg(short, long)]
    quick: bool,
    /// This many rounds
    #[arg(short, long, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: Option<u32>,
    /// Write the results into this directory instead, even those of a partial run
    #[arg(long, value_name = "DIRECTORY")]
    out: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Command {
    /// Repeat one cell, for a profiler
    Loop {
        workload: String,
        codec: String,
        operation: Operation,
        #[arg(short, long, default_value_t = 5)]
        seconds: u64,
    },
    /// Time the build of a crate of 100 derived types, beside serde and postcard
    BuildTime(Options),
}

impl Options {
    /// Writes one file of results. Those of a partial or shortened run do not replace the published ones.
    fn save(&self, complete: bool, name: &str, text: &str) -> Fallible {
        let publishes = complete && !self.quick && self.rounds.is_none();
        if let Some(directory) = self.out.clone().or_else(|| publishes.then(|| repository().join("benches/results"))) {
            fs::create_dir_all(&directory)?;
            fs::write(directory.join(name), text)?;
        }
        Ok(())
    }
}

pub(crate) fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("benches/ is inside the repository")
}

/// Runs the command line over the cells that `register` adds. `all_codecs` tells whether this
/// build has every codec, without which it does not replace the published results.
pub fn main(register: fn(&mut Suite), all_codecs: bool) -> ExitCode {
    let Arguments { command, filter, options } = Arguments::parse();
    harness::retain_freed_memory();
    let outcome = match command {
        None => compare(register, &filter, &options, all_codecs),
        Some(Command::Loop { workload, codec, operation, seconds }) => {
            let filter = Filter { workloads: vec![workload], codecs: vec![codec], operations: vec![operation] };
            repeat(register, &filter, Duration::from_secs(seconds))
        }
        Some(Command::BuildTime(options)) => time_builds(&options),
    };
    outcome.inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn select(register: fn(&mut Suite), filter: &Filter) -> Fallible<Suite> {
    let mut suite = Suite::new(filter.clone());
    register(&mut suite);
    let keys: Vec<_> = suite.cases.iter().map(|(key, _)| key).collect();
    if keys.is_empty() {
        return Err("no cell has that workload, codec and operation".into());
    }
    match filter.unmatched(&keys) {
        Some(name) => Err(format!("`{name}` names none of the selected cells").into()),
        None => Ok(suite),
    }
}

fn compare(register: fn(&mut Suite), filter: &Filter, options: &Options, all_codecs: bool) -> Fallible {
    let mut effort = if options.quick { Effort::QUICK } else { Effort::FULL };
    effort.rounds = options.rounds.unwrap_or(effort.rounds);
    let results = Results::new(harness::measure(select(register, filter)?, effort));
    let page = report::page(&results, effort);
    println!("{page}");

    let faults = results.faults();
    if !faults.is_empty() {
        return Err(format!("these cells failed:\n{}", faults.join("\n")).into());
    }
    let complete = all_codecs && filter.selects_all();
    if built_with_lto()? {
        return options.save(complete, "codecs-lto.md", &page);
    }
    options.save(complete, "codecs.md", &page)?;
    report::chart(&results).map_or(Ok(()), |chart| options.save(complete, "chart.svg", &chart))
}

/// Cargo puts a binary in a directory named after its profile.
fn built_with_lto() -> Fallible<bool> {
    Ok(std::env::current_exe()?.parent().is_some_and(|directory| directory.ends_with("lto")))
}

fn repeat(register: fn(&mut Suite), filter: &Filter, duration: Duration) -> Fallible {
    let times = harness::repeat(select(register, filter)?, duration);
    for time in times.map_err(|failure| format!("{failure:?}"))? {
        println!("{} a call", report::duration(time));
    }
    Ok(())
}

fn time_builds(options: &Options) -> Fallible {
    let page = build_time::measure(options.rounds.unwrap_or(if options.quick { 1 } else { 3 }))?;
    println!("{page}");
    options.save(true, "build-time.md", &page)
}

//! The machine, the versions and the noise of a run.

use std::fs;
use std::process::Command;

use super::Results;
use crate::cli::repository;
use crate::harness::Effort;
use crate::names::{EVOLVING_PEERS, FIXED_PEERS};

pub(super) fn describe(results: &Results, effort: Effort) -> String {
    let spreads: Vec<_> = results.cells.iter().filter_map(|cell| Some(cell.outcome.as_ref().ok()?.spread)).collect();
    format!(
        "{}- Peers: {}.\n- A time is the best of {} interleaved rounds. In {} of {} cells the second best was \
         within 5% of it.\n",
        machine(),
        peers().as_deref().unwrap_or("unknown"),
        effort.rounds,
        spreads.iter().filter(|&&spread| spread <= 0.05).count(),
        spreads.len(),
    )
}

/// The machine and the compiler, as two items of a Markdown list.
pub fn machine() -> String {
    format!(
        "- Machine: {}, {} cores, {} {}.\n- Compiler: {}.\n",
        processor().as_deref().unwrap_or("unknown"),
        std::thread::available_parallelism().map_or(1, usize::from),
        std::env::consts::ARCH,
        std::env::consts::OS,
        compiler().as_deref().unwrap_or("unknown"),
    )
}

fn processor() -> Option<String> {
    let info = fs::read_to_string("/proc/cpuinfo").ok()?;
    let line = info.lines().find(|line| line.starts_with("model name"))?;
    Some(line.split_once(':')?.1.trim().into())
}

fn compiler() -> Option<String> {
    let output = Command::new("rustc").arg("--version").output().ok()?;
    Some(std::str::from_utf8(&output.stdout).ok()?.trim().into())
}

fn peers() -> Option<String> {
    let lock = fs::read_to_string(repository().join("benches/peers/Cargo.lock")).ok()?;
    let versioned = |name| {
        let (_, rest) = lock.split_once(&format!("name = \"{name}\"\nversion = \""))?;
        Some(format!("{name} {}", rest.split_once('"')?.0))
    };
    let peers: Option<Vec<_>> = EVOLVING_PEERS.into_iter().chain(FIXED_PEERS).map(versioned).collect();
    Some(peers?.join(", "))
}

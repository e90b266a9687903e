//! What a check may allocate, and that it gives it all back.

use polywire::Limits;

use super::tight;
use crate::allocations::count_allocations;

/// The limit counts what is built, and a vector or a hash table that grows by doubling may have
/// room for as much again.
const FACTOR: usize = 2;
/// What a reader needs whatever it builds: its tables' first rows, an error and its path.
const FIXED: usize = 2 << 10;
/// The first runs may fill caches that last, but a fault shows every time.
const RUNS: usize = 4;

/// Asserts that `work` keeps to the memory limit that it is given, apart from `buffers` bytes.
///
/// Few inputs come near a fixed limit. So it is run again under the highest limit that its own peak
/// would break, which it must then notice.
pub(super) fn assert_frugal(input: &[u8], buffers: usize, work: &dyn Fn(Limits)) {
    let peak_under = |limits: Limits| {
        let allowed = limits.memory + limits.memory_per_input_byte * input.len();
        assert_peak(FACTOR * allowed + FIXED + buffers, &|| work(limits))
    };
    if let Some(excess) = peak_under(tight()).checked_sub(FIXED + buffers + 1) {
        peak_under(tight().with_memory(excess / FACTOR).with_memory_per_input_byte(0));
    }
}

/// The most bytes that `work` holds at once, which must not pass `bound`.
pub(super) fn assert_peak(bound: usize, work: &dyn Fn()) -> usize {
    let peak = || count_allocations(work).1.peak.unsigned_abs();
    let within = (0..RUNS).map(|_| peak()).find(|&peak| peak <= bound);
    within.unwrap_or_else(|| panic!("{} bytes were held at once, and the limit allows {bound}", peak()))
}

/// Runs a whole check, and asserts that it leaves no byte allocated.
///
/// libFuzzer may stop asking LeakSanitizer, which also misses whatever a table still points to. This
/// count is taken for every input, and needs no sanitizer.
pub fn without_leaks(check: &dyn Fn() -> bool) -> bool {
    let clean = (0..RUNS).map(|_| count_allocations(check)).find(|(_, used)| used.live == 0);
    clean.unwrap_or_else(|| panic!("{} bytes leak", count_allocations(check).1.live)).0
}

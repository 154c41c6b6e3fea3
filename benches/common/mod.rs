//! What the benchmarks share.
#![allow(dead_code, reason = "each benchmark uses some of these")]

#[path = "../../tests/common/mod.rs"]
mod shared_with_tests;

pub use shared_with_tests::Random;

/// Runs `work`, and tells by how many bytes it raised the resident memory, where Linux can say.
pub fn peak_memory(work: impl FnOnce()) -> Option<u64> {
    let peak = || {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let line = status.lines().find(|line| line.starts_with("VmHWM:"))?;
        Some(line.split_whitespace().nth(1)?.parse::<u64>().ok()? * 1024)
    };
    let before = std::fs::write("/proc/self/clear_refs", "5").ok().and_then(|()| peak());
    work();
    Some(peak()? - before?)
}

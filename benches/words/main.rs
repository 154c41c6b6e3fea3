//! The program on long words and on batches, as whole processes, beside the floor: a program that
//! only reads a word and cancels neighbours. This benchmark is that program too, with `--floor FILE`.

#[path = "../common/mod.rs"]
mod common;
mod families;

use std::cell::LazyCell;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use britton::{AnyGroup, Group, Parse};
use common::{Random, peak_memory};
use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use families::{FAMILIES, Family};

/// The length of the freely reduced word. Flipping a letter's case inverts it.
fn floor(text: &[u8]) -> usize {
    let mut stack: Vec<[u8; 2]> = Vec::new();
    for (at, letter) in text.iter().enumerate().filter(|(_, byte)| byte.is_ascii_alphabetic()) {
        let index = text.get(at + 1).filter(|next| next.is_ascii_digit()).map_or(0, |&digit| digit);
        if stack.pop_if(|top| *top == [letter ^ b' ', index]).is_none() {
            stack.push([*letter, index]);
        }
    }
    stack.len()
}

fn file(name: &str, text: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name).with_extension("txt");
    std::fs::write(&path, text).unwrap();
    path
}

fn run(command: &str, group: &str, path: &Path, jobs: &str) -> Vec<u8> {
    let arguments = [command, "-g", group, "--jobs", jobs, "-f"];
    let output = Command::new(env!("CARGO_BIN_EXE_britton")).args(arguments).arg(path).output().unwrap();
    assert!(output.status.success());
    output.stdout
}

fn word_file(family: &Family, length: usize) -> PathBuf {
    let word = (family.build)(length, &mut Random::new(1));
    let (text, group) = (family.spell(&word), family.group().parse::<AnyGroup>().unwrap());
    let bytes =
        peak_memory(|| assert_eq!(group.is_identity(&group.parse(&text).unwrap()), Ok(family.trivial)));
    let per_letter = bytes.map(|bytes| (bytes as usize + text.len()) / word.len());
    println!("\n{}: {} letters, {per_letter:?} bytes a letter", family.name, word.len());
    file(&format!("{}-{length}", family.name), &text)
}

fn long_words(criterion: &mut Criterion) {
    for family in &FAMILIES {
        let mut group = criterion.benchmark_group(family.name);
        group.sampling_mode(SamplingMode::Flat);
        let lengths = if family.name.starts_with("hydra") { [10_000, 400_000] } else { [400_000, 4_000_000] };
        for length in lengths {
            let path = LazyCell::new(|| word_file(family, length));
            group.bench_function(BenchmarkId::new("solve", length), |bencher| {
                let path = &*path;
                bencher.iter(|| run("solve", family.group(), path, "2"));
            });
            group.bench_function(BenchmarkId::new("floor", length), |bencher| {
                let mut command = Command::new(std::env::current_exe().unwrap());
                command.arg("--floor").arg(&*path);
                bencher.iter(|| command.output().unwrap());
            });
        }
    }
}

/// The random families of the paper's two groups, each with its number of generators.
fn papers_groups() -> [(&'static Family, usize); 2] {
    let named = |name| FAMILIES.iter().find(|family| family.name == name).unwrap();
    [(named("baumslag-random"), 3), (named("higman-random"), 4)]
}

/// `solve` on one thread, and the commands that print the word.
fn other_commands(criterion: &mut Criterion) {
    for (family, _) in papers_groups() {
        let mut group = criterion.benchmark_group(family.name);
        group.sampling_mode(SamplingMode::Flat);
        let path = LazyCell::new(|| word_file(family, 4_000_000));
        for (command, jobs) in [("solve", "1"), ("reduce", "2"), ("normal", "2")] {
            group.bench_function(format!("{command} --jobs {jobs}"), |bencher| {
                let path = &*path;
                bencher.iter(|| run(command, family.group(), path, jobs));
            });
        }
    }
}

/// A word of 200,000 letters inside 8,000 levels of `( ... a)^-1`.
fn nested_inverses(criterion: &mut Criterion) {
    const LEVELS: usize = 8000;
    let family = papers_groups()[0].0;
    let word = family.spell(&(family.build)(200_000, &mut Random::new(1)));
    let path = file("nested-inverses", &["(".repeat(LEVELS), word, " a)^-1".repeat(LEVELS)].concat());
    criterion
        .bench_function("nested-inverses", |bencher| bencher.iter(|| run("solve", "baumslag", &path, "1")));
}

fn batches(criterion: &mut Criterion) {
    const WORDS: usize = 1_000_000;
    let mut group = criterion.benchmark_group("batch");
    group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(WORDS as u64));
    for (family, generators) in papers_groups() {
        let path = LazyCell::new(|| {
            let mut random = Random::new(1);
            let mut word = || {
                random
                    .letters(generators, 20)
                    .iter()
                    .map(|&(x, sign)| (x as i8 + 1) * sign as i8)
                    .collect::<Vec<_>>()
            };
            file(
                &format!("batch-{}", family.group()),
                &(0..WORDS).map(|_| family.spell(&word()) + "\n").collect::<String>(),
            )
        });
        for jobs in ["1", "2"] {
            group.bench_function(BenchmarkId::new(family.group(), jobs), |bencher| {
                let path = &*path;
                bencher.iter(|| run("solve", family.group(), path, jobs));
            });
        }
    }
}

fn main() {
    if let [_, flag, path] = &std::env::args().collect::<Vec<_>>()[..]
        && flag == "--floor"
    {
        return println!("{}", floor(&std::fs::read(path).unwrap()));
    }
    let quick = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200));
    let mut criterion = quick.measurement_time(Duration::from_secs(1)).configure_from_args();
    long_words(&mut criterion);
    other_commands(&mut criterion);
    nested_inverses(&mut criterion);
    batches(&mut criterion);
    criterion.final_summary();
}

//! The word problem in two-bridge knot groups, from the text of the presentation to the answer.

mod common;

use std::time::Duration;

use britton::{AnyGroup, Group, Parse};
use common::Random;
use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};

/// Each knot with its fraction p / q. The knots 5₂ and 7₄ are not fibred.
const KNOTS: [(&str, usize, usize); 5] =
    [("4_1", 5, 3), ("5_2", 7, 3), ("6_2", 11, 3), ("7_4", 15, 11), ("8_12", 29, 17)];

fn inverse(word: &str) -> String {
    word.chars().rev().map(|letter| (letter as u8 ^ b' ') as char).collect()
}

fn commutator(u: &str, v: &str) -> String {
    [u, v, &inverse(u), &inverse(v)].concat()
}

/// The word w of the presentation ⟨a, b | w a = b w⟩.
fn bridge(p: usize, q: usize) -> String {
    (1..p).map(|i| [['b', 'B'], ['a', 'A']][i % 2][i * q / p % 2]).collect()
}

fn random_word(length: usize, random: &mut Random) -> String {
    (0..length).map(|_| ['a', 'b', 'A', 'B'][random.below(4)]).collect()
}

/// Words of about this length, each with its kind and whether it is trivial.
fn words(bridge: &str, relator: &str, length: usize) -> [(&'static str, String, bool); 3] {
    let random = &mut Random::new(1);
    let plain = random_word(length / 3, random);
    let mut padded = plain.clone();
    while padded.len() < 2 * length / 3 {
        let (place, turn) = (random.below(padded.len()), random.below(relator.len()));
        padded.insert_str(place, &[&relator[turn..], &relator[..turn]].concat());
    }
    let mut balanced = || commutator(&random_word(length / 16, random), &random_word(length / 16, random));
    // The bridge backwards and then forwards is a longitude, and commutes with the meridian a.
    let longitude: String = bridge.chars().rev().chain(bridge.chars()).collect();
    [
        ("relators", plain + &inverse(&padded), true),
        ("commutator", commutator(&balanced(), &balanced()), false),
        ("cusp", commutator(&"a".repeat(length / 4), &longitude.repeat(length / 4 / longitude.len())), true),
    ]
}

fn knots(criterion: &mut Criterion) {
    for (name, p, q) in KNOTS {
        let bridge = bridge(p, q);
        let relator = format!("{bridge}a{}B", inverse(&bridge));
        let (presentation, mut benchmarks) = (format!("<a, b | {relator}>"), criterion.benchmark_group(name));
        for length in [1000, 10_000] {
            for (kind, word, is_trivial) in words(&bridge, &relator, length) {
                benchmarks.bench_function(BenchmarkId::new(kind, length), |bencher| {
                    bencher.iter(|| {
                        let group: AnyGroup = presentation.parse().unwrap();
                        assert_eq!(group.is_identity(&group.parse(&word).unwrap()), Ok(is_trivial));
                    });
                });
            }
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_millis(500));
    targets = knots
}
criterion_main!(benches);

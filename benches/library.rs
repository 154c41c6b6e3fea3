//! The library: small integers beside num-bigint, MakeTree, definitions, recognition, conjugacy,
//! folding and growth.

mod common;

use std::cell::LazyCell;
use std::hint::black_box;
use std::time::Duration;

use britton::{
    AnyGroup, Circuit, Dag, Group, Integer, NodeId, Parse, Presentation, Spheres, Subgroups, Word,
};
use common::{Random, peak_memory};
use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use num_bigint::BigInt;

/// Each operation on 1000 pairs. Operands and results fit 62 bits.
fn small_integers(criterion: &mut Criterion) {
    let mut random = Random::new(1);
    let values: Vec<i64> = (0..1001).map(|_| random.below(1 << 50) as i64 * random.sign()).collect();
    let mut group = criterion.benchmark_group("small");
    macro_rules! measure {
        ($name:literal, $Int:ty) => {
            let values: Vec<$Int> = values.iter().map(|&value| value.into()).collect();
            let pairs = || black_box(&values).windows(2);
            group.bench_function(concat!("add/", $name), |b| {
                b.iter(|| pairs().for_each(|two| _ = black_box(&two[0] + &two[1])))
            });
            group.bench_function(concat!("shift/", $name), |b| {
                b.iter(|| pairs().for_each(|two| _ = black_box(&two[0] << black_box(11_i64))))
            });
            group.bench_function(concat!("compare/", $name), |b| {
                b.iter(|| pairs().for_each(|two| _ = black_box(two[0].cmp(&two[1]))))
            });
        };
    }
    measure!("britton", Integer);
    measure!("num-bigint", BigInt);
}

/// Each node has arcs to so many random earlier ones, with random signs that are all flipped if
/// its exponent would be negative.
fn random_dag(nodes: usize, degree: usize) -> Dag {
    let (mut dag, mut random, circuit) = (Dag::default(), Random::new(1), Circuit::default());
    let mut known: Vec<(NodeId, Integer)> = Vec::new();
    for _ in 0..nodes {
        let mut targets: Vec<usize> =
            (0..degree.min(known.len())).map(|_| random.below(known.len())).collect();
        targets.sort_unstable();
        targets.dedup();
        let mut arcs: Vec<(usize, i64)> = targets.into_iter().map(|target| (target, random.sign())).collect();
        let mut exponent: Integer = arcs.iter().map(|&(target, sign)| &known[target].1 * sign).sum();
        if exponent.sign().is_lt() {
            arcs.iter_mut().for_each(|arc| arc.1 = -arc.1);
            exponent = -exponent;
        }
        let node =
            dag.add_node(arcs.iter().map(|&(target, sign)| (known[target].0, sign)).collect()).unwrap();
        known.push((node, circuit.shift_left(&1.into(), &exponent).unwrap()));
    }
    dag
}

fn make_tree(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("make-tree");
    group.sampling_mode(SamplingMode::Flat);
    for nodes in [1_000_usize, 10_000, 100_000] {
        for (name, degree) in [("degree-4", 4), ("degree-root", nodes.isqrt() / 4)] {
            let dag = LazyCell::new(|| random_dag(nodes, degree));
            group.bench_function(BenchmarkId::new(name, nodes), |bencher| {
                let dag = &*dag;
                bencher.iter(|| Circuit::default().extend_tree(dag).unwrap());
            });
        }
    }
}

fn compressed_input(criterion: &mut Criterion) {
    let mut text: String = (1..=4).map(|p| format!("w{p}_0 := a{p}\n")).collect();
    for (n, p) in (1..=10_000).flat_map(|n| (1..=4).map(move |p| (n, p))) {
        text += &format!("w{p}_{n} := w{0}_{1} a{p} w{0}_{1}^-1\n", p % 4 + 1, n - 1);
    }
    text += "w1_10000 / a1^tower(10000)";
    criterion.bench_function("w(1,10000)", |bencher| {
        bencher.iter(|| {
            let group: AnyGroup = "higman".parse().unwrap();
            assert!(group.is_identity(&group.parse(&text).unwrap()).unwrap());
        })
    });

    let mut presentation = Presentation::of(&"higman(1000)".parse::<AnyGroup>().unwrap()).unwrap();
    let mut random = Random::new(1);
    random.shuffle(&mut presentation.generators);
    random.shuffle(&mut presentation.relators);
    presentation.relators.iter_mut().step_by(2).for_each(|relator| *relator = relator.inverse());
    let text = presentation.to_string();
    criterion.bench_function("recognise-higman(1000)", |bencher| {
        bencher.iter(|| text.parse::<AnyGroup>().unwrap())
    });
}

/// Two words of a million letters in the Baumslag group, from the text to the answer.
fn conjugacy(criterion: &mut Criterion) {
    const LETTERS: usize = 1_000_000;
    let baumslag: AnyGroup = "baumslag".parse().unwrap();
    let rotated = |word: &str| [&word[LETTERS / 3..], &word[..LETTERS / 3]].concat();
    let mut random = Random::new(1);
    let mut word = String::new();
    while word.len() < LETTERS {
        let letter = *random.pick(&['a', 'A', 'b', 'B']);
        if !word.ends_with(|last: char| last != letter && last.eq_ignore_ascii_case(&letter)) {
            word.push(letter);
        }
    }
    // Every rotation by a period matches the b's, and all the rest but for one letter.
    let periodic = "babatBAt".repeat(LETTERS / 8);
    let near_miss = format!("{}bAbatBAt", &periodic[8..]);
    let pairs =
        [("rotated", &word, rotated(&word), true), ("near-miss", &periodic, rotated(&near_miss), false)];

    let mut group = criterion.benchmark_group("conjugacy");
    group.sampling_mode(SamplingMode::Flat);
    for (name, g, h, is_conjugate) in pairs {
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                let (g, h) = (baumslag.parse(g).unwrap(), baumslag.parse(&h).unwrap());
                assert_eq!(baumslag.conjugator(&g, &h).unwrap().is_some(), is_conjugate);
            })
        });
    }
}

/// Ten random generators of 100,000 letters in all, and a test of their product.
fn folding(criterion: &mut Criterion) {
    let mut benchmarks = criterion.benchmark_group("folding");
    benchmarks.sampling_mode(SamplingMode::Flat);
    for name in ["sl2z", "surface(2)"] {
        let (group, mut random): (AnyGroup, _) = (name.parse().unwrap(), Random::new(1));
        let words = [0; 10].map(|_| Word::new(random.letters(group.rank(), 10_000)));
        let product = words.iter().fold(Word::default(), |product, word| product.then(word));
        benchmarks.bench_function(BenchmarkId::new("fold", name), |bencher| {
            bencher.iter(|| group.subgroup_of(&words).unwrap())
        });
        let subgroup = LazyCell::new(|| group.subgroup_of(&words).unwrap());
        benchmarks.bench_function(BenchmarkId::new("test", name), |bencher| {
            LazyCell::force(&subgroup);
            bencher.iter(|| assert!(subgroup.contains(&group.evaluate(&product).unwrap()).unwrap()))
        });
    }
}

fn growth(criterion: &mut Criterion) {
    let baumslag: AnyGroup = "baumslag".parse().unwrap();
    let count = |threads| {
        let mut spheres = Spheres::new(&baumslag).unwrap();
        1 + (0..14).map(|_| spheres.grow_on_threads(threads, |_| {}).unwrap() as u64).sum::<u64>()
    };
    const BALL: u64 = 5_849_023;
    let mut group = criterion.benchmark_group("growth");
    group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(BALL));
    let memory =
        LazyCell::new(|| println!("\n{:?} bytes at the peak", peak_memory(|| assert_eq!(count(2), BALL))));
    for threads in [1, 2] {
        group.bench_function(BenchmarkId::new("baumslag-14", threads), |bencher| {
            LazyCell::force(&memory);
            bencher.iter(|| count(threads));
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(2));
    targets = small_integers, make_tree, compressed_input, conjugacy, folding, growth
}
criterion_main!(benches);

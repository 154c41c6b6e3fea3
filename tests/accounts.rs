//! The budget's accounts are held against a counting allocator, and work is stopped in its middle.
//!
//! Both go through the gauge, which a budget calls at each of its checks. Nothing here is timed.

use std::alloc::System;
use std::cell::{Cell, RefCell};

use alloc_metrics::{MetricAlloc, thread_metrics};
use britton::groups::Cyclic;
use britton::reexports::num_bigint::BigInt;
use britton::{
    AnyGroup, Budget, Calculator, Circuit, Convention, Group, Limit, Order, Parse, Result, Session,
    Shortfall, Spell, Spheres, Statement, Subgroups,
};

#[global_allocator]
static ALLOCATOR: MetricAlloc<System> = MetricAlloc::new(System);

thread_local! {
    static PEAK: Cell<isize> = const { Cell::new(0) };
    static CHECKS: Cell<usize> = const { Cell::new(0) };
    /// The budget to cancel, and the check at which that happens.
    static CANCELLATION: RefCell<Option<(Budget, usize)>> = const { RefCell::new(None) };
}

/// A gauge that watches, and never objects.
fn watch() -> usize {
    PEAK.set(PEAK.get().max(thread_metrics().allocated_bytes));
    CHECKS.set(CHECKS.get() + 1);
    CANCELLATION.with_borrow(|cancellation| match cancellation {
        Some((budget, check)) if *check == CHECKS.get() => budget.cancel(),
        _ => {}
    });
    0
}

fn group_on(name: &str, budget: &Budget) -> Result<AnyGroup> {
    AnyGroup::from_text(name, Convention::Paper, budget)
}

/// A word in a and b that hardly cancels and has no short period.
fn scrambled(length: usize) -> String {
    let mut state = 1_u64;
    let mut letter = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        ["a", "b", "A", "B"][(state >> 62) as usize]
    };
    (0..length).map(|_| letter()).collect()
}

/// Runs some work at growing sizes until it is refused, and watches the heap all the while.
#[track_caller]
fn stays_within_twice_the_budget(name: &str, work: impl Fn(&Budget, usize) -> Result<()>) {
    const BUDGET: usize = 4 << 20;
    let mut size = 16;
    loop {
        let (budget, start) = (Budget::with_gauge(BUDGET, watch), thread_metrics().allocated_bytes);
        PEAK.set(start);
        let outcome = work(&budget, size);
        let peak = (PEAK.get() - start) as usize;
        assert!(peak <= 2 * BUDGET, "{name} at size {size} took {peak} bytes");
        if let Err(error) = outcome {
            assert_eq!(error.limit(), Some(Limit::Memory), "{name} at size {size}: {error}");
            assert!(size > 16, "{name} does not fit at all");
            return;
        }
        size += size / 2;
    }
}

#[test]
fn definitions_and_integers_are_charged() {
    stays_within_twice_the_budget("definitions", |budget, size| {
        let group = group_on("baumslag", budget)?;
        let mut session = Session::new(&group)?;
        // Definitions go on after the first failure, as in a batch.
        let outcomes = (0..8 * size).map(|n| session.solve(&*format!("w{n} := a b")));
        let outcome = outcomes.last().unwrap().map(drop);
        watch();
        outcome
    });
    stays_within_twice_the_budget("powers", |budget, size| {
        Calculator::new(Circuit::binary(budget)).answer(&*format!("3^{size}")).map(drop)
    });
    stays_within_twice_the_budget("drawings", |budget, size| {
        let circuit = Circuit::binary(budget);
        let tree = circuit.tree_representation([("x", &circuit.parse(&format!("3^{size}"))?)])?;
        let drawing = tree.dot();
        let _text = drawing.to_string();
        watch();
        Ok(())
    });
}

#[test]
#[ignore = "slow without optimisation"]
fn words_are_charged_in_every_kind_of_group() {
    for name in ["baumslag", "torus(2,3)", "<a, b | >", "<a, b | (a b A b^2)^2>"] {
        stays_within_twice_the_budget(name, |budget, size| {
            Session::new(&group_on(name, budget)?)?.normal(&*scrambled(size)).map(drop)
        });
    }
    for name in ["baumslag", "torus(2,3)"] {
        stays_within_twice_the_budget(name, |budget, size| {
            let word = scrambled(size);
            Session::new(&group_on(name, budget)?)?.conjugate(&*format!("{word} b ~ b {word}")).map(drop)
        });
    }
    stays_within_twice_the_budget("compressed words", |budget, size| {
        let group = group_on("<a, b | aaabABBAb>", budget)?;
        Session::new(&group)?.normal(&*format!("b^{size} a b^-{size} a^{size} b")).map(drop)
    });
    stays_within_twice_the_budget("explanations", |budget, size| {
        Session::new(&group_on("baumslag", budget)?)?.explain(&*scrambled(size)).map(drop)
    });
}

#[test]
#[ignore = "slow without optimisation"]
fn groups_and_growth_are_charged() {
    stays_within_twice_the_budget("surfaces", |budget, size| {
        Session::new(&group_on(&format!("surface({size})"), budget)?).map(drop)
    });
    stays_within_twice_the_budget("long generators", |budget, size| {
        let group = group_on("baumslag", budget)?;
        let long = group.word(&group.parse(&format!("(a b)^{size}"))?)?;
        let mut spheres = Spheres::with_generators(&group, &[long, [(0, 1)].into()])?;
        (0..3).try_for_each(|_| spheres.grow().map(drop))
    });
    stays_within_twice_the_budget("balls", |budget, size| {
        let group = group_on("baumslag", budget)?;
        let large = group.word(&group.parse(&format!("a^(3^{size})"))?)?;
        let ball = Spheres::with_generators(&group, &[large, [(1, 1)].into()])?.into_ball(3)?;
        let drawing = ball.dot(&group.generators());
        let _text = drawing.to_string();
        watch();
        Ok(())
    });
}

#[test]
fn a_gauge_stops_what_the_accounts_have_missed() {
    let budget = Budget::with_gauge(1 << 20, || thread_metrics().allocated_bytes.max(0) as usize);
    assert_eq!(budget.check(), Ok(()));
    let uncharged = std::hint::black_box(vec![0_u8; 5 << 20]);
    assert_eq!(budget.check(), Err(Limit::Memory.into()));
    drop(uncharged);
    assert_eq!(budget.check(), Ok(()));
}

#[test]
fn no_statement_is_read_once_a_name_is_lost() {
    let group = group_on("baumslag", &Budget::new(1 << 20)).unwrap();
    let mut session = Session::new(&group).unwrap();
    let text: String = (0..5000).map(|n| format!("w{n} := a\n")).collect();
    Statement::split(&(text + "aA := b"), 1).for_each(|definition| _ = session.solve(definition));
    assert_eq!(session.solve("aA").unwrap_err().limit(), Some(Limit::Memory));
}

/// Runs some work to its end, which must take so many checks, and then again with a cancellation after
/// half of them. Gives the outcome of the first run.
#[track_caller]
fn stops_midway<T>(budget: &Budget, least_checks: usize, mut work: impl FnMut() -> Result<T>) -> T {
    CHECKS.set(0);
    let outcome = work().unwrap();
    let checks = CHECKS.replace(0);
    assert!(checks >= least_checks, "only {checks} checks");
    CANCELLATION.set(Some((budget.clone(), checks / 2)));
    assert_eq!(work().err().and_then(|error| error.limit()), Some(Limit::Cancelled));
    assert_eq!(CHECKS.get(), checks / 2, "the work went on");
    CANCELLATION.set(None);
    budget.restart();
    outcome
}

fn watched_budget() -> Budget {
    Budget::with_gauge(1 << 30, watch)
}

#[test]
fn long_products_and_quotients_stop_midway_and_agree_with_big_integers() {
    let budget = watched_budget();
    let (x, y) = (BigInt::from(3).pow(900_000), BigInt::from(5).pow(500_000));
    let (product, circuit) = (&x * &y, Circuit::binary(&budget));

    // To find an element of a finite cyclic group is one division.
    let modulo_y = Cyclic::new(y.clone(), circuit.clone());
    for (multiple, rest) in [(product.clone(), 7), (-&product, -7), (product.clone(), -1), (&y * 9_u8, -1)] {
        let dividend = multiple + rest;
        assert_eq!(*modulo_y.element(dividend).unwrap().exponent(), rest.into());
    }
    stops_midway(&budget, 20, || modulo_y.element(product.clone()));

    let integers = Cyclic::new(0, circuit.clone());
    let multiples = integers.subgroup(&[integers.element(-&y).unwrap()]).unwrap();
    let word = multiples.express(&integers.element(product.clone()).unwrap()).unwrap().unwrap();
    assert!(circuit.to_bigint(&word.syllables()[0].1).unwrap() == -&x);

    let [minus_x, y] = [-x, y].map(|value| circuit.integer(&value).unwrap());
    assert!(circuit.to_bigint(&circuit.multiply(&minus_x, &y).unwrap()).unwrap() == -product);
}

#[test]
fn euclids_algorithm_stops_midway() {
    let budget = watched_budget();
    let (x, y) = (BigInt::from(3).pow(9000), BigInt::from(5).pow(7000));
    let group = Cyclic::new(&y * 14_u8, Circuit::binary(&budget));
    let g = group.element(&x * 14_u8).unwrap();
    let order = stops_midway(&budget, 1000, || group.order_of(&g));
    assert_eq!(order, Order::Finite(y.into()));

    let subgroup = stops_midway(&budget, 1000, || group.subgroup(std::slice::from_ref(&g)));
    let word = subgroup.express(&group.element(28).unwrap()).unwrap().unwrap();
    assert_eq!(*subgroup.evaluate(&group, &word).unwrap().exponent(), 28.into());
}

#[test]
fn building_printing_and_explaining_stop_midway() {
    let budget = watched_budget();
    stops_midway(&budget, 4, || group_on("surface(3000)", &budget));
    let higman = group_on("higman(5000)", &budget).unwrap();
    stops_midway(&budget, 10, || Session::new(&higman));

    let group = group_on("baumslag", &budget).unwrap();
    let g = group.parse("(a b)^5000").unwrap();
    let word = stops_midway(&budget, 10, || group.word(&g));
    stops_midway(&budget, 10, || word.dot(&group));
    let large = group.circuit().parse("3^200000").unwrap();
    stops_midway(&budget, 10, || group.circuit().print(&large));
    stops_midway(&budget, 10, || Session::new(&group)?.explain(&*scrambled(20_000)));
}

#[test]
fn each_limit_has_its_figures() {
    let budget = Budget::new(1 << 20);
    let circuit = Circuit::binary(&budget);
    let figures = |outcome: Result<_>| {
        let shortfall = budget.shortfall(outcome.unwrap_err().limit().unwrap());
        budget.restart();
        shortfall.unwrap()
    };
    let memory = figures(circuit.tower(1_000_000).map(drop));
    assert!(matches!(memory, Shortfall::Memory { needed: 100_000_000.., allowed: 0x10_0000 }), "{memory}");
    let size = figures(group_on("higman(4, 2^70)", &budget).map(drop));
    assert_eq!(size.to_string(), "it needs at least 71 bits in a parameter, with 64 allowed");
    assert_eq!((budget.shortfall(Limit::Memory), budget.shortfall(Limit::Size)), (None, None));

    budget.set_max_memory(1 << 30);
    let depth = figures(circuit.parse(&"(".repeat(200_000)).map(drop));
    assert_eq!(depth.to_string(), "it needs at least 100001 levels of brackets, with 100000 allowed");
    budget.set_timeout(Some(std::time::Duration::ZERO));
    assert_eq!(figures(budget.check()), Shortfall::Time { allowed: std::time::Duration::ZERO });
}

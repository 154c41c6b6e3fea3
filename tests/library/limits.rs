//! Budgets refuse cleanly, give their memory back, and leave the group usable.

use std::time::Duration;

use britton::{AnyGroup, Budget, Circuit, Convention, Group, Limit, Parse, Session, Verdict};

use crate::common::{group, trivial};

fn group_on(name: &str, budget: &Budget) -> AnyGroup {
    AnyGroup::from_text(name, Convention::Paper, budget).unwrap()
}

#[test]
fn what_cannot_fit_is_refused_before_it_is_taken() {
    for (name, text) in [
        ("baumslag", "(a b)^(10^15)"),
        ("baumslag", "(a t^2)^tower(9)"),
        ("baumslag", "(a t^2)^(10^8)"),
        ("baumslag", "a^tower(10^10)"),
        ("baumslag", "a^(3^(10^10))"),
        ("baumslag", "a^((tower(7) + 1)^(10^6))"),
        ("baumslag", "a^((tower(6) + tower(7) + tower(8) + tower(9) + 1)^2000)"),
        ("higman", "(a1 a3)^tower(5)"),
        ("bs(2,3)", "a^tower(6)"),
        ("bs(2,6)", "t^(10^15) a^2 T^(10^15)"),
        ("surface(2)", "[a1, b1]^(2^60)"),
    ] {
        let group = group(name);
        assert_eq!(group.parse(text).unwrap_err().limit(), Some(Limit::Memory), "{text}");
        assert!(group.circuit().budget().used_memory() < 1 << 21, "{text}");
    }
    for name in [
        "higman(10^12)",
        "free(10^12)",
        "surface(2^63)",
        "higman(4,2^64)",
        "cyclic(tower(6))",
        "<a | a^tower(6)>",
    ] {
        assert!(name.parse::<AnyGroup>().unwrap_err().limit().is_some(), "{name}");
    }
}

#[test]
fn brackets_nest_a_hundred_thousand_deep_and_no_deeper() {
    let group = group("baumslag");
    let nested = |depth: usize| format!("{}a{}", "(b".repeat(depth), "B)".repeat(depth));
    assert!(!trivial(&group, &nested(100_000)));
    assert_eq!(group.parse(&nested(100_001)).unwrap_err().limit(), Some(Limit::Depth));
    assert!(trivial(&group, &format!("a^{}1 A", "-".repeat(200_000))));
}

#[test]
fn a_group_and_its_elements_outlive_a_memory_limit() {
    let doubling = "x := a b\n".to_owned() + &"x := x x\n".repeat(40) + "x";
    let giants: String = (0..20_000).map(|n| format!("t^(2^70 * {n}) a b ")).collect();
    for (name, greedy) in
        [("baumslag", &*doubling), ("baumslag", &giants), ("bs(2,3)", "(a^(2^99999) t^2)^9999")]
    {
        let budget = Budget::new(1 << 20);
        let group = group_on(name, &budget);
        let earlier = group.parse("t^100 a^(2^100) T^100").unwrap();
        assert_eq!(group.parse(greedy).unwrap_err().limit(), Some(Limit::Memory));
        assert!(group.equal(&earlier, &group.parse("t^100 a^(2^99) a^(2^99) T^100").unwrap()).unwrap());
        // Nearly all of the budget is free again.
        assert!(!trivial(&group, if name == "baumslag" { "(a b)^9000" } else { "(a t)^9000" }));
    }
}

/// Whichever allocation is the one refused, the answer is right or a limit.
#[test]
fn a_limit_never_reads_as_an_answer() {
    for (name, text) in [
        ("baumslag", "x := (t^tower(9) a^(3^500) b)^20; x B a^tower(12) b = x B t^tower(11) a T^tower(11) b"),
        ("higman", "x := (a2^tower(9) a1^(3^300) a4 a3)^20; [x a1^tower(7) a4 a1^-tower(7) X, x a4 X] = 1"),
    ] {
        let mut outcomes = [0, 0];
        for bytes in (0..200).map(|step| 4000 + step * step * 60) {
            let budget = Budget::new(bytes);
            let group = group_on(name, &budget);
            let mut session = Session::new(&group).unwrap();
            match britton::Statement::split(text, 1).map(|statement| session.solve(statement)).last().unwrap()
            {
                Ok(verdict) => {
                    outcomes[0] += 1;
                    assert_eq!(verdict, Some(Verdict::Equal));
                }
                Err(error) => {
                    outcomes[1] += 1;
                    assert_eq!(error.limit(), Some(Limit::Memory));
                }
            }
            budget.set_max_memory(1 << 30);
            let again = britton::Statement::split(text, 1).map(|statement| session.solve(statement)).last();
            assert_eq!(again, Some(Ok(Some(Verdict::Equal))));
        }
        assert!(outcomes[0] > 10 && outcomes[1] > 10, "{name}: {outcomes:?}");
    }
}

#[test]
fn garbage_is_reclaimed_as_the_work_goes_on() {
    let budget = Budget::default();
    let group = group_on("baumslag", &budget);
    let mut session = Session::new(&group).unwrap();
    for n in 0..20_000 {
        assert_eq!(
            session.solve(&*format!("[t^(2^70 * {n}) a T^(2^70 * {n}) a, a]")),
            Ok(Some(Verdict::Trivial))
        );
        assert!(budget.used_memory() < 1 << 20);
    }
}

#[test]
fn all_memory_comes_back() {
    let budget = Budget::default();
    let group = group_on("higman", &budget);
    let g = group.parse("(a1^tower(50) a2 a4^3 a3)^100").unwrap();
    assert!(budget.used_memory() > 10_000);
    drop((g, group));
    assert_eq!(budget.used_memory(), 0);
}

#[test]
fn time_limits_and_cancellation_stop_long_work() {
    let budget = Budget::default();
    let group = group_on("baumslag", &budget);
    for long in [&"ab".repeat(5000), "(a b)^100000", "a^tower(50000)", "a^(3^1000000)"] {
        budget.set_timeout(Some(Duration::ZERO));
        assert_eq!(group.parse(long).unwrap_err().limit(), Some(Limit::Time));
        budget.set_timeout(None);
        std::thread::scope(|scope| _ = scope.spawn(|| budget.cancel()));
        assert_eq!(group.parse(long).unwrap_err().limit(), Some(Limit::Cancelled));
        budget.restart();
        assert!(trivial(&group, "b a^tower(2000) B T^tower(2000)"));
    }
}

#[test]
fn threads_can_share_one_circuit() {
    let circuit = Circuit::default();
    let giant = circuit.tower(20).unwrap();
    std::thread::scope(|scope| {
        for thread in 0..4_i64 {
            let (circuit, giant) = (&circuit, &giant);
            scope.spawn(move || {
                for n in 1..2000 {
                    let exponent = giant * (n * 4 + thread);
                    let power = circuit.shift_left(&3.into(), &exponent).unwrap();
                    assert_eq!(circuit.shift_right(&power, &exponent), Ok(3.into()));
                }
            });
        }
    });
}

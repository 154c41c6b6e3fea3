//! The building blocks and their subgroups, and the splittings that are made of them.

use std::collections::HashSet;
use std::sync::Arc;

use britton::groups::{Abelian, Baumslag, Cyclic, Finite, Free, Higman, Semidirect};
use britton::laws::Laws;
use britton::{
    Amalgam, AnyGroup, Budget, Circuit, Error, GraphOfGroups, Group, HnnExtension, Integer, Limit,
};
use britton::{Named, NormalForms, Order, Parse, Spheres, Subgroups, Word};

use crate::common::{GROUPS, Random, cases, group, trivial};

fn few() -> Laws {
    let mut laws = Laws::default();
    (laws.cases, laws.size) = (20, 6);
    laws
}

fn random_words(group: &impl Group, count: usize, longest: usize, random: &mut Random) -> Vec<Word> {
    let rank = group.generators().len();
    let mut word = || {
        let length = 1 + random.below(longest);
        Word::new(random.letters(rank, length))
    };
    (0..count).map(|_| word()).collect()
}

fn s4() -> Finite {
    Finite::from_cycles(&["(1 2)", "(1,2,3,4)"], Circuit::default()).unwrap()
}

#[test]
fn all_subgroups_of_finite_abelian_and_free_groups_obey_the_laws() {
    fn check(group: impl Subgroups, random: &mut Random) {
        few().check_normal_forms(&group).unwrap();
        for round in 0..40 {
            let generators = random_words(&group, round % 5, 5, random);
            few()
                .check_subgroup(&group, &generators)
                .unwrap_or_else(|violation| panic!("{generators:?}: {violation}"));
        }
    }
    let (random, circuit) = (&mut Random::new(1), Circuit::default);
    check(s4(), random);
    check(Free::new(2, circuit()).unwrap(), random);
    check(Cyclic::new(12, circuit()), random);
    check(Cyclic::new(0, circuit()), random);
    check(Abelian::new([0, 4, 0, 6], circuit()).unwrap(), random);
    let relators = vec![Word::from([(0, 6), (1, 6)]), Word::from([(0, 8), (1, 40)])];
    check(Abelian::with_relators(3, relators, circuit()).unwrap(), random);
}

#[test]
#[ignore = "slow without optimisation"]
fn cyclic_subgroups_of_every_group_obey_the_laws() {
    let mut random = Random::new(2);
    for name in GROUPS {
        let group = group(name);
        for generator in random_words(&group, cases(2, 6), 4, &mut random) {
            match few().check_subgroup(&group, &[&generator]) {
                // A dozen factors can already hide a tower that is no power of two.
                Err(violation) if violation.counterexample.contains("no case could be decided") => {}
                outcome => outcome.unwrap_or_else(|violation| panic!("{name}, {generator:?}: {violation}")),
            }
        }
    }
}

#[test]
fn membership_in_a_finite_group_is_membership_in_the_closure() {
    let (group, mut random) = (s4(), Random::new(3));
    assert_eq!(group.size(), 24);
    for round in 0..30 {
        let subgroup = group.subgroup_of(&random_words(&group, round % 3, 6, &mut random)).unwrap();
        let mut closure = HashSet::from([group.identity()]);
        for _ in 0..24 {
            let products = closure
                .iter()
                .flat_map(|g| subgroup.generators().iter().map(|h| group.product(g, h).unwrap()));
            closure.extend(products.collect::<Vec<_>>());
        }
        assert!(group.elements().all(|g| subgroup.contains(&g).unwrap() == closure.contains(&g)));
    }
}

#[test]
fn permutations_generate_groups_of_the_known_orders() {
    let size = |cycles: &[&str]| Finite::from_cycles(cycles, Circuit::default()).map(|group| group.size());
    assert_eq!(size(&["(1 2 3 4 5 6 7 8 9 10 11)", "(3 7 11 8)(4 10 5 6)"]), Ok(7920));
    assert_eq!((size(&[]), size(&["()"]), size(&["(0 7)(2 3 4)"])), (Ok(1), Ok(1), Ok(6)));
    for text in ["(1 2)(2 3)", "1 2", "(1 x)", "(1 2"] {
        assert!(matches!(size(&[text]), Err(Error::Invalid(_))), "{text}");
    }
    assert!(matches!(Finite::from_permutations(&[[1, 1]], Circuit::default()), Err(Error::Invalid(_))));
    let large = Finite::from_cycles(
        &["(1 2)", "(1 2 3 4 5 6 7 8 9 10 11 12)"],
        Circuit::binary(&Budget::new(1 << 20)),
    );
    assert_eq!(large.unwrap_err().limit(), Some(Limit::Memory));
}

#[test]
fn the_relators_of_a_subgroup_define_it() {
    // A subgroup's presentation is found to have the subgroup's spheres.
    fn check(group: impl Subgroups, generators: &[&str]) {
        let words: Vec<Word> = generators
            .iter()
            .map(|text| Word::parse(text, &group.generators(), group.circuit()).unwrap())
            .collect();
        let names = (0..words.len()).map(|index| format!("h{index}")).collect();
        let relators = group.subgroup_of(&words).unwrap().relators().unwrap();
        let presented = AnyGroup::from_presentation(names, relators, &Budget::default()).unwrap();
        let (mut inside, mut alone) =
            (Spheres::with_generators(&group, &words).unwrap(), Spheres::new(&presented).unwrap());
        for _ in 0..4 {
            assert_eq!(inside.grow(), alone.grow(), "{generators:?}");
        }
    }
    check(s4(), &["x1", "x2^2"]);
    check(Free::new(2, Circuit::default()).unwrap(), &["x1^2", "x1^3 x2", "x1 x2", "x2^2", "1"]);
    check(Abelian::new([0, 6], Circuit::default()).unwrap(), &["x1^2 x2", "x1^3", "x2^4"]);
    check(Semidirect::new(Circuit::default()), &["(a t)^2", "a t"]);
}

#[test]
fn subgroups_take_towers() {
    for (name, generators, member, word, stranger) in [
        (
            "free(2)",
            &["x1^2", "x2", "x1 x2 X1"][..],
            "x1^tower(9) x2",
            "h1^(2^(tower(8) - 1))*h2",
            "x1^(tower(9) + 1)",
        ),
        ("free(2)", &["x1^tower(9) x2"], "(x1^tower(9) x2)^-3", "h1^-3", "x1^tower(8) x2"),
        ("bs(1,2)", &["a t"], "a^(tower(10) - 1) t^tower(9)", "h1^tower(9)", "a t^tower(9)"),
        ("baumslag", &["t"], "b a^tower(9) B", "h1^tower(9)", "a"),
        ("baumslag", &["b"], "t b A b^(tower(9) - 1)", "h1^tower(9)", "t b^tower(9) T"),
        ("baumslag", &["b"], "t b A", "h1", "b a"),
        ("baumslag", &["a b"], "(a b)^3", "h1^3", "b^tower(9)"),
        ("baumslag", &["a", "b"], "t^tower(9)", "h2*h1^tower(9)*h2^-1", ""),
        ("higman", &["a4 a1 A4"], "a4 a2^tower(9) a1 A2^tower(9) A4", "h1^tower(10)", "a1^tower(9)"),
        (
            "<a, b, c | [a,b], [a,c], [b,c]>",
            &["a^2 b", "c^2"],
            "c^tower(9)",
            "h2^(2^(tower(8) - 1))",
            "b^tower(9)",
        ),
    ] {
        let group = group(name);
        let subgroup = group.subgroup_of(generators).unwrap();
        let found = subgroup.express(&group.parse(member).unwrap()).unwrap().expect(member);
        assert_eq!(found.display(&["h1", "h2", "h3"]).to_string(), word);
        assert!(
            stranger.is_empty() || !subgroup.contains(&group.parse(stranger).unwrap()).unwrap(),
            "{stranger}"
        );
    }
    assert!(group("higman").subgroup_of(&["a1 a2", "a3 a4"]).unwrap().relators().unwrap_err().is_no_method());
}

#[test]
fn a_match_that_is_no_isomorphism_names_a_relation() {
    let circuit = Circuit::default;
    let refusal = |error: Error| match error {
        Error::NotIsomorphism(mismatch) => (mismatch.holds, mismatch.fails),
        other => panic!("{other}"),
    };
    let (holds, fails) =
        refusal(HnnExtension::along(Cyclic::new(4, circuit()), "t", [("a", "a^2")]).unwrap_err());
    assert_eq!((&*holds, &*fails), ("(a^2)^2", "a^2"));
    let plane = Abelian::new([0, 0], circuit()).unwrap();
    refusal(HnnExtension::along(plane.clone(), "t", [("x1", "x1"), ("x2", "x1^2")]).unwrap_err());
    let (holds, _) = refusal(
        Amalgam::along(Free::new(2, circuit()).unwrap(), plane, [("x1", "x1"), ("x2", "x2")]).unwrap_err(),
    );
    assert_eq!(holds, "x1*x2*x1^-1*x2^-1");
    refusal(Amalgam::along(s4(), s4(), [("x1", "x2^2"), ("x2^2", "x2^2 x1")]).unwrap_err());
    let unknown =
        HnnExtension::along(Cyclic::new(0, circuit()), "t", [(Word::from([(3, 1)]), Word::default())]);
    assert_eq!(unknown.unwrap_err(), Error::UnknownGenerator(3));
}

#[test]
fn a_graph_with_mixed_vertices_loops_and_cycles_is_a_group() -> britton::Result<()> {
    let mut graph = GraphOfGroups::builder();
    let finite = graph.vertex(AnyGroup::new(Named::new(s4(), ["p", "q"])?)?);
    let abelian = graph
        .vertex(AnyGroup::new(Named::new(Abelian::new([4, 0, 0], Circuit::default())?, ["r", "x", "y"])?)?);
    let free = graph.vertex(group("<f, g | >"));
    let baumslag = graph.vertex(group("baumslag"));
    graph.edge(finite, abelian, [("q", "r")])?;
    graph.edge(abelian, free, [("x y", "[f, g]")])?;
    graph.edge(free, baumslag, [("f", "a b")])?;
    assert!(matches!(graph.edge(finite, baumslag, [("1", "1")]), Err(Error::Invalid(_))));
    assert!(matches!(graph.edge(finite, 9, [("1", "1")]), Err(Error::Invalid(_))));
    graph.stable_edge("s", abelian, abelian, [("x", "x^2")])?;
    graph.stable_edge("u", baumslag, abelian, [("t", "y")])?;
    let group = graph.build()?;
    few().check_normal_forms(&group).unwrap();
    few().check_subgroup(&group, &["p x f u"]).unwrap();
    few().check_subgroup(&group, &["u p U", "u q^2 U"]).unwrap();
    assert!(trivial(&group, "s^tower(9) x S^tower(9) x^-tower(10) [q, [f, g]] u b a^5 B U y^-5"));
    assert!(!trivial(&group, "[p, x]"));
    assert_eq!(group.order_of(&group.parse("u f p q F U")?)?, Order::Finite(3.into()));
    assert_eq!(group.dot()?.to_string().matches("->").count(), 5);
    Ok(())
}

#[test]
fn a_power_of_the_separating_curve_shuttles_across_it() {
    let surface = group("surface(2)");
    assert!(trivial(&surface, "[a1,b1]^50 ([a2,b2] [a1,b1])^200 [a2,b2]^50"));
    assert!(trivial(&surface, "a2 A2 [a1,b1]^50 a2 A2 [a2,b2]^20 b1 B1 [a2,b2]^30"));
    assert!(!trivial(&surface, "[a1,b1]^50 ([a2,b2] [a1,b1])^200 [a2,b2]^49"));
}

#[test]
fn cores_are_cyclically_reduced() {
    let mut random = Random::new(4);
    for name in ["free(2)", "baumslag", "bs(2,3)", "torus(2,3)", "surface(2)", "higman", "<a, b | a^2, b^3>"]
    {
        let group = group(name);
        for _ in 0..50 {
            let [c, u] = [0, 1].map(|_| group.evaluate(&random_words(&group, 1, 5, &mut random)[0]).unwrap());
            let (_, core) = group.cyclically_reduce(group.conjugate(&u, &c).unwrap()).unwrap();
            let (_, again) = group.cyclically_reduce(u).unwrap();
            let length = |g| britton::Spell::word(&group, g).unwrap().syllables().len();
            assert_eq!(length(&core) == 0, length(&again) == 0);
            assert!(name != "free(2)" || length(&core) == length(&again));
        }
        let (c, u) = (group.generator(0).unwrap(), group.generator(group.rank() - 1).unwrap());
        let disguise = group.product(&group.product(&c, &u).unwrap(), &c).unwrap();
        let (_, core) = group.cyclically_reduce(group.conjugate(&u, &disguise).unwrap()).unwrap();
        assert!(britton::Spell::word(&group, &core).unwrap().syllables().len() <= 3, "{name}");
    }
}

#[test]
fn groups_nest_up_to_the_limit_within_a_small_stack() {
    let nest = || {
        let mut chain = group("<a0 | >");
        for level in 1.. {
            let (below, above) = (format!("a{}", level - 1), format!("a{level}"));
            let extension =
                HnnExtension::along(chain.clone(), &above, [(&below, format!("{below}^2"))]).unwrap();
            match AnyGroup::new(extension) {
                Ok(deeper) => chain = deeper,
                Err(error) => return (chain, error, level),
            }
        }
        unreachable!()
    };
    let work = move || {
        let (chain, error, level) = nest();
        assert_eq!((error.limit(), level), (Some(Limit::Depth), 64));
        assert!(trivial(&chain, "a63 a62 A63 A62^2 a1^tower(9) a0 A1^tower(9) a0^-tower(10)"));
        chain.normal_form(&chain.parse("a0 a63 a5 a62 A1").unwrap()).unwrap();
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn an_element_of_another_group_is_always_an_error() {
    for (own, other) in [
        ("cyclic(5)", "cyclic(100)"),
        ("free(2)", "free(3)"),
        ("bs(1,2)", "bs(1,3)"),
        ("<a | a^5>", "<a | a^6>"),
    ] {
        let (own_group, foreign) = (group(own), group(other).generator(0).unwrap());
        assert_eq!(own_group.is_identity(&foreign), Err(Error::Foreign));
        assert_eq!(own_group.multiply(&mut own_group.identity(), foreign.clone()), Err(Error::Foreign));
        assert_eq!(own_group.append(&mut foreign.clone(), 0, 1), Err(Error::Foreign));
        assert_eq!(own_group.normal_form(&foreign), Err(Error::Foreign));
        assert_eq!(own_group.subgroup(&[]).unwrap().contains(&foreign), Err(Error::Foreign));
        assert_eq!(group(own).is_identity(&own_group.identity()), Ok(true));
    }
    let [first, second] = [5, 5].map(|order| AnyGroup::new(Cyclic::new(order, Circuit::default())).unwrap());
    assert_eq!(first.is_identity(&second.identity()), Err(Error::Foreign));
    assert_eq!(first.clone().is_identity(&first.identity()), Ok(true));
}

#[test]
fn references_and_shared_groups_are_groups() {
    let baumslag = Arc::new(HnnExtension::new(Baumslag::new(Circuit::default())));
    let double = Amalgam::along(&*baumslag, baumslag.clone(), [("b", "b")]).unwrap();
    let [a, t] = [3, 4].map(|index| double.generators().swap_remove(index));
    assert!(trivial(&double, &format!("b a^tower(9) B t^-tower(9) b {a} B {t}^-1")));
    assert!(matches!(Named::new(&double, ["x"]), Err(Error::Invalid(_))));
    assert!(matches!(Named::new(&baumslag, ["x", "y", "x"]), Err(Error::Invalid(_))));
}

#[test]
fn higmans_groups_work_where_no_number_is_inline() {
    let group = Higman::new(5, Circuit::with_inline_digits(2, &Budget::default(), 0).unwrap()).unwrap();
    let g = group.parse("a4 A1 A2 a4").unwrap();
    assert_eq!(group.product(&g, &group.inverse(&g).unwrap()).and_then(|g| group.is_identity(&g)), Ok(true));
    few().check_normal_forms(&group).unwrap();
    let extension = HnnExtension::along(Semidirect::new(group.circuit().clone()), "s", [("t", "T")]).unwrap();
    assert!(trivial(&extension, "s^(tower(9) + 1) t^3 S^(tower(9) + 1) t^3"));
}

#[test]
fn words_are_ordered_and_take_large_exponents() {
    let tall = Word::new([(0, Integer::tower(9).unwrap())]);
    let mut words = vec![Word::from([(0, 1), (1, 1)]), tall.clone(), Word::from([(0, 5)]), Word::default()];
    words.sort();
    assert_eq!(words, [Word::default(), Word::from([(0, 5)]), tall, Word::from([(0, 1), (1, 1)])]);
}

#[test]
fn powers_of_one_element_generate_that_of_their_greatest_common_divisor() {
    for name in ["baumslag(2,4)", "baumslag", "surface(2)", "higman", "sl2z"] {
        let group = group(name);
        let [x, y] = [0, group.rank() - 1].map(|index| group.generator(index).unwrap());
        let u = group.product(&x, &y).unwrap();
        let u = if name == "higman" { group.parse("a2 a4").unwrap() } else { u };
        let power = |n: i64| group.power(u.clone(), &n.into()).unwrap();
        let subgroup = group.subgroup(&[power(12), power(-18), power(20)]).unwrap();
        for n in -5..=5 {
            let word = subgroup.express(&power(n)).unwrap();
            assert_eq!(word.is_some(), n % 2 == 0, "{name}: {n}");
            assert!(word.is_none_or(|word| {
                group.equal(&subgroup.evaluate(&group, &word).unwrap(), &power(n)).unwrap()
            }));
        }
        assert!(!subgroup.contains(&x).unwrap());
    }
    few().check_subgroup(&group("baumslag(2,4)"), &["b^2", "b^3"]).unwrap();
}

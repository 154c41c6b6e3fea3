//! Order, membership, homomorphisms and explanations, and how the questions are read.

use std::collections::HashSet;

use britton::{
    AnyGroup, Budget, Convention, Explanation, Group, Homomorphism, Limit, NormalForms, Options, Order,
    Parse, Presentation, Session, Spheres, Subgroups, Verdict, Word,
};

use crate::common::{Random, group};

/// One group of each kind that is solved in a way of its own.
const GROUPS: [&str; 27] = [
    "free(2)",
    "cyclic(12)",
    "bs(1,2)",
    "bs(1,-2)",
    "bs(2,3)",
    "bs(2,4)",
    "baumslag",
    "baumslag(2,1)",
    "baumslag(2,3)",
    "baumslag(2,4)",
    "baumslag(3,-6)",
    "higman",
    "higman(6,3)",
    "sl2z",
    "psl2z",
    "surface(2)",
    "<x, y | x y x = y x y>",
    "<x, y, z | x^2 = y^3, z x Z = y^2>",
    "<x, y, z | Y x y = x^2, z^3>",
    "<a, b | a^2, b^3, (a b)^5>",
    "<x, y, z | xyXY, xzXZ, yzYZ, (x y)^6>",
    "<a, b | (abAbb)^2>",
    "<a, b | aaabABBAb>",
    "<a, b | aabbABabAAB>",
    "<a, b, t | t a T = a b, t b T = b a>",
    "<a, b, c, d | abAB, bcBC, cdCD>",
    "<a, b, c | a^2, b^3, (a b)^2, c^2, (a c)^2>",
];

/// A word of at most so many syllables, with exponents up to 2.
fn random_word(rank: usize, most: usize, random: &mut Random) -> Word {
    let length = random.below(most + 1);
    (0..length).map(|_| (random.below(rank), *random.pick(&[-2, -1, -1, 1, 1, 2]))).collect()
}

/// A product of conjugates of relators.
fn trivial_word(group: &AnyGroup, random: &mut Random) -> Word {
    let (relators, mut product) = (group.relators().unwrap(), Word::default());
    for _ in 0..relators.len().min(1) * 3 {
        let conjugator = random_word(group.rank(), 3, random);
        product = conjugator.clone().then(&product).then(random.pick(&relators)).then(&conjugator.inverse());
    }
    product
}

fn with_witnesses(group: &AnyGroup) -> Session<'_, AnyGroup> {
    let mut options = Options::default();
    options.witness = true;
    Session::with_options(group, options).unwrap()
}

fn presentation(text: &str) -> Presentation {
    Presentation::from_text(text, Convention::Paper, &Budget::default()).unwrap()
}

fn explain(name: &str, text: &str) -> Explanation {
    Session::new(&group(name)).unwrap().explain(text).unwrap().unwrap()
}

#[test]
fn a_pair_is_cut_at_its_comma_or_its_sign_of_conjugacy() {
    let free = group("<a, b | >");
    let mut session = with_witnesses(&free);
    for text in
        ["[a,b], [a,b]", "a ~ a", "a~a", "~a ~ ~a", "a*~b ~ a ~b", "a ~b, a B", r"$a \sim a$", "a ∼ a"]
    {
        assert_eq!(session.conjugate(text).unwrap().unwrap().verdict, Verdict::Conjugate, "{text}");
        assert!(session.warnings().is_empty(), "{text}");
    }
    assert_eq!(session.conjugate("w := a b").unwrap(), None);
    assert_eq!(session.conjugate("w, 1").unwrap().unwrap().to_string(), "not conjugate");
    for (text, message) in [
        ("[a, b]", "column 1: two words are wanted"),
        ("a, b, a", "column 5: conjugacy is asked of two words"),
        ("a ~ b ~ a", "column 3: it is not clear"),
        ("a,", "column 3: a word should stand here"),
        ("a, b c", "column 6: unknown name"),
        ("a, 2", "column 3: an integer stands"),
        ("a = b, a", "column 3: a single word"),
    ] {
        let error = session.conjugate(text).unwrap_err().to_string();
        assert!(error.contains(message), "{text}: {error}");
    }
}

#[test]
fn a_conjugator_reads_back_and_means_the_same_in_either_convention() {
    for (name, u, by) in [
        ("baumslag", "a", "b t^tower(50)"),
        ("baumslag", "b a", "a^tower(9) B t"),
        ("sl2z", "s u", "u s U"),
        ("<x, y | x y x = y x y>", "x", "y"),
    ] {
        let group = group(name);
        let v = format!("({by}) {u} ({by})^-1");
        for convention in [Convention::Paper, Convention::Gap] {
            let mut options = Options::default();
            (options.witness, options.convention) = (true, convention);
            let mut session = Session::with_options(&group, options).unwrap();
            let witness = session.conjugate(&*format!("{u} ~ {v}")).unwrap().unwrap().witness.unwrap();
            let [c, g, h] = [&*witness, u, &v].map(|text| group.parse(text).unwrap());
            assert!(group.equal(&group.conjugate(&g, &c).unwrap(), &h).unwrap(), "{name}: {witness}");
        }
    }
}

#[test]
fn the_order_is_the_least_power_that_is_trivial_in_every_kind_of_group() {
    let mut random = Random::new(1);
    for name in GROUPS {
        let group = group(name);
        for _ in 0..30 {
            let word = random_word(group.rank(), 4, &mut random);
            let g = group.evaluate(&word).unwrap();
            let is_trivial =
                |n: &i64| group.is_identity(&group.power(g.clone(), &(*n).into()).unwrap()).unwrap();
            let least = (1..=12).find(is_trivial).map_or(Order::Infinite, |n| Order::Finite(n.into()));
            assert_eq!(group.order_of(&g).unwrap(), least, "{name}: {word:?}");
        }
    }
}

#[test]
fn a_word_in_the_generators_of_a_free_subgroup_of_higmans_group_is_found_again() {
    let mut random = Random::new(2);
    for (name, list, outsiders) in [
        ("higman", "a1, a3", ["a2", "a4", "A2 a1 a2", "a2 a4"]),
        ("higman", "a4, a2", ["a1", "a3", "A1 a4 a1", "a1 a3"]),
        ("higman", "a1^2, a3 a1 A3", ["a1", "a3", "a2", "a1 a3"]),
        ("higman(5,3)", "a2, a4", ["a1", "a3", "a5", "A3 a2 a3"]),
        ("higman(6)", "a6 a2, a2^3", ["a2", "a6", "a1", "a4"]),
    ] {
        let group = group(name);
        let generators = Session::new(&group).unwrap().list(list).unwrap();
        let subgroup = group.subgroup(&generators).unwrap();
        assert_eq!(subgroup.relators().unwrap(), []);
        for round in 0..40 {
            let word = random_word(2, 8, &mut random);
            let inside = subgroup.evaluate(&group, &word).unwrap();
            let disguised =
                group.product(&group.evaluate(&trivial_word(&group, &mut random)).unwrap(), &inside).unwrap();
            assert_eq!(subgroup.express(&disguised).unwrap(), Some(word), "{name}: {list}");
            let outside = group.product(&inside, &group.parse(outsiders[round % 4]).unwrap()).unwrap();
            assert!(!subgroup.contains(&outside).unwrap(), "{name}: {list}");

            let g = group.evaluate(&random_word(group.rank(), 6, &mut random)).unwrap();
            let chosen = subgroup.representative(&g).unwrap();
            let again = subgroup.representative(&group.product(&g, &inside).unwrap()).unwrap();
            assert!(group.equal(&chosen, &again).unwrap(), "{name}: {list}");
            assert!(
                subgroup.contains(&group.product(&group.inverse(&g).unwrap(), &chosen).unwrap()).unwrap()
            );
            assert!(group.is_identity(&subgroup.representative(&inside).unwrap()).unwrap());
        }
    }
    assert!(group("higman").subgroup_of(&["a1 a2", "a3 a4"]).unwrap().relators().unwrap_err().is_no_method());
}

#[test]
fn the_witness_of_membership_reads_back() {
    let higman = group("higman");
    let mut session = with_witnesses(&higman);
    let subgroup = higman.subgroup(&session.list("x := a1; x, a3").unwrap()).unwrap();
    let text = "a4 a3^(5 * 2^(tower(6) + tower(5))) A4 x";
    let witness = session.member(&subgroup, text).unwrap().unwrap().witness.unwrap();
    assert!(witness.contains(":="), "{witness}");
    let read = higman.parse(&format!("h1 := a1; h2 := a3; {witness}")).unwrap();
    assert!(higman.equal(&read, &session.element(text).unwrap().unwrap()).unwrap());
}

#[test]
fn membership_is_decided_where_its_word_is_too_long() {
    let free = group("<x, y | >");
    let subgroup = free.subgroup_of(&["x^3"]).unwrap();
    let text = "x^(tower(9) - 1)";
    let answer = Session::new(&free).unwrap().member(&subgroup, text).unwrap().unwrap();
    assert_eq!((answer.verdict, answer.witness), (Verdict::Member, None));
    assert_eq!(with_witnesses(&free).member(&subgroup, text).unwrap_err().limit(), Some(Limit::Memory));
}

#[test]
fn a_name_has_the_presentation_of_its_group() {
    for name in GROUPS.into_iter().filter(|name| !name.starts_with('<')) {
        let (source, group) = (presentation(name), group(name));
        assert_eq!(source.generators, group.generators()[..group.rank()], "{name}");
        let images = (0..group.rank()).map(|x| group.generator(x).unwrap()).collect();
        assert!(Homomorphism::new(&source.relators, &group, images).unwrap().is_ok(), "{name}");
        // The other way round, every relator of the group follows from those of the presentation.
        let presented = crate::common::group(&source.to_string());
        let mut images: Vec<_> = (0..group.rank()).map(|x| presented.generator(x).unwrap()).collect();
        images.extend(name.starts_with("baumslag").then(|| presented.parse("b a B").unwrap()));
        assert!(Homomorphism::new(&group.relators().unwrap(), &presented, images).unwrap().is_ok(), "{name}");
    }
    assert_eq!(presentation("bs(0,2)").to_string(), "<a, t | a^-2>");
    assert_eq!(presentation("higman(3,7)").relators.len(), 3);
}

#[test]
fn a_homomorphism_respects_products_and_a_failure_names_its_relator() {
    let (source, target) =
        (presentation("<x, y | x^2, y^3, (x y)^7>"), group("<a, b | a^2, b^3, (ab)^7, (abAB)^4>"));
    let images = vec![target.parse("b a B").unwrap(), target.parse("b").unwrap()];
    let map = Homomorphism::new(&source.relators, &target, images).unwrap().unwrap();
    let mut random = Random::new(3);
    for _ in 0..50 {
        let word = random_word(2, 10, &mut random);
        let expected =
            target.conjugate(&target.evaluate(&word).unwrap(), &target.parse("b").unwrap()).unwrap();
        assert!(target.equal(&map.apply(&word).unwrap(), &expected).unwrap());
    }
    assert!(map.apply(&Word::from([(2, 1)])).is_err());

    let mut session = with_witnesses(&target);
    let mut ask = |text| session.homomorphism(&source, text).map(|answer| answer.unwrap().to_string());
    assert_eq!(ask("y ↦ b, x |-> a").unwrap(), "homomorphism");
    assert_eq!(ask("x -> a, y -> a").unwrap(), "not a homomorphism at y^3");
    for (text, message) in [
        ("x -> a", "`y` has no image"),
        ("x -> a, x -> b", "`x` has an image already"),
        ("x -> a, z -> b", "`z` is not among the generators of the source: x, y"),
        ("x -> a, y ->", "a word should follow the arrow"),
        ("a, b", "as `x -> U`"),
    ] {
        let error = ask(text).unwrap_err().to_string();
        assert!(error.contains(message), "{text}: {error}");
    }
}

#[test]
fn a_failing_relator_counts_although_another_is_too_long() {
    let (source, target) = (presentation("<x | x^tower(9), x^3>"), group("free(2)"));
    let answer = with_witnesses(&target).homomorphism(&source, "x -> x1 x2").unwrap().unwrap();
    assert_eq!(answer.to_string(), "not a homomorphism at x^3");
}

#[test]
fn every_step_of_an_explanation_is_a_true_equation() {
    let mut random = Random::new(4);
    for name in GROUPS {
        let (group, mut steps) = (group(name), 0);
        let (names, mut session) = (group.generators(), Session::new(&group).unwrap());
        for round in 0..60 {
            let word = trivial_word(&group, &mut random).then(&random_word(
                names.len(),
                6 * (round % 3),
                &mut random,
            ));
            let text = word.display(&names).to_string();
            let explanation =
                session.explain(&*text).unwrap_or_else(|error| panic!("{name}: {text}: {error}"));
            let Explanation { verdict, conclusion, steps: listed, .. } = explanation.unwrap();
            let mut equations: Vec<_> = listed.iter().map(|step| (&*step.subword, &*step.image)).collect();
            match conclusion.strip_prefix("What is left is ") {
                Some(rest) => equations.push((&text, rest.split_once(". That").unwrap().0)),
                None => assert_eq!((&*conclusion, verdict), ("Nothing is left.", Verdict::Trivial), "{name}"),
            }
            for (left, right) in
                equations.into_iter().filter(|pair| !(pair.0.contains('.') || pair.1.contains('.')))
            {
                let verdict = session.solve(&*format!("{left} = {right}")).unwrap();
                assert_eq!(verdict, Some(Verdict::Equal), "{name}: {text}: {left} -> {right}");
            }
            let length = word.syllables().len();
            assert!(
                listed.iter().all(|step| 1 <= step.first && step.first <= step.last && step.last <= length)
            );
            steps += listed.len();
        }
        assert!(steps > 0 || name == "free(2)", "{name}");
    }
}

#[test]
fn an_explanation_names_the_pinches_in_the_users_generators() {
    let steps = |name, text| explain(name, text).steps.iter().map(ToString::to_string).collect::<Vec<_>>();
    assert_eq!(steps("<x, y | Y x y = x^2>", "x Y x y"), ["at 2-4: y^-1*x*y -> x^2  (pinch of y)"]);
    assert_eq!(steps("bs(1,2)", "T^3 a^4 t^5"), ["at 1-3: t^-2*a^4*t^2 -> a  (pinch of t)"]);
    assert_eq!(
        steps("bs(1,2)", "t^tower(9) a T^tower(9)"),
        ["at 1-3: t^tower(9)*a*t^-tower(9) -> a^tower(10)  (pinch of t)"]
    );
    assert_eq!(steps("higman", "a1 a4 A1"), ["at 1-3: a1*a4*a1^-1 -> a4^2  (pinch of a1)"]);
    assert_eq!(steps("torus(2,3)", "a b^3"), ["at 2: b^3 -> a^2  (it lies in the amalgamated subgroup)"]);
    assert!(explain("bs(2,3)", "[t a T, a]").conclusion.contains("stable letter t and no pinch"));
    assert!(explain("<a, b | (abAbb)^2>", "a b").conclusion.contains("Newman"));
}

#[test]
fn a_long_explanation_stays_short_and_keeps_its_verdict() {
    let long = explain("baumslag", "(b a B a)^1000");
    assert_eq!((long.steps.len(), long.more_steps), (40, 960));
    assert!(long.to_string().len() < 4000, "{long}");

    let growing = explain("<a, b, t | t a T = a b, t b T = a>", "t^60 a T^60 b");
    assert_eq!(growing.steps[0].to_string(), "at 1-3: t*a*t^-1 -> a*b  (pinch of t)");
    assert!(growing.verdict == Verdict::Nontrivial && growing.conclusion.contains("too long"), "{growing}");

    let giant = explain("<a, b | a^2, b^3, (a b)^5>", "(a b)^(5 * tower(9))");
    assert_eq!((giant.verdict, giant.word), (Verdict::Trivial, None));

    let baumslag = group("baumslag");
    let mut session = Session::new(&baumslag).unwrap();
    session.explain("w := b a B").unwrap();
    session.solve("w := b a^2 B").unwrap();
    assert_eq!(session.explain("w = t^2").unwrap().unwrap().steps[0].subword, "b*a^2*b^-1");
    let mut late = Session::new(&baumslag).unwrap();
    late.solve("ab := 1").unwrap();
    assert_eq!(late.explain("ab").unwrap().unwrap().word, None);
}

#[test]
fn the_words_of_a_sphere_are_shortest_and_all_different() {
    for name in ["bs(1,2)", "sl2z", "higman", "cyclic(5)"] {
        let group = group(name);
        let (mut spheres, mut seen) = (Spheres::new(&group).unwrap().with_words().unwrap(), HashSet::new());
        for radius in 0..=4 {
            for (word, form) in spheres.words().unwrap().zip(spheres.elements()) {
                let sizes = word.syllables().iter().map(|syllable| i64::try_from(&syllable.1).unwrap().abs());
                assert_eq!(sizes.sum::<i64>(), radius, "{name}");
                assert_eq!(group.normal_form(&group.evaluate(&word).unwrap()).unwrap(), form);
                assert!(seen.insert(form));
            }
            spheres.grow().unwrap();
        }
        assert!(spheres.with_words().is_err());
    }
}

#[test]
fn a_budget_knows_whether_more_memory_may_help() {
    for (text, may_help) in [
        ("(a b)^(10^7)", true),
        ("a^(3^(10^9))", true),
        ("(a b)^tower(9)", false),
        ("a^(3^tower(9))", false),
        ("a^tower(tower(9))", false),
        ("a^((tower(9) - 1) / 3)", false),
        ("(a t^2)^tower(9)", false),
    ] {
        let budget = Budget::new(1 << 24);
        let group = AnyGroup::from_text("baumslag", Convention::Paper, &budget).unwrap();
        assert_eq!(group.parse(text).unwrap_err().limit(), Some(Limit::Memory), "{text}");
        assert_eq!(budget.more_memory_may_help(), Some(may_help), "{text}");
        budget.restart();
        assert_eq!(budget.more_memory_may_help(), None);
    }
}

//! One-relator groups and extensions of free groups, against independent methods.

use britton::laws::Laws;
use britton::{
    AnyGroup, Budget, Circuit, Convention, Group, Limit, OneRelator, Order, Parse, Session, Spell, Spheres,
};
use britton::{Subgroups, Word};

use crate::common::{Random, cases, group, trivial, word_is_trivial};

/// Magnus' method as the textbooks have it, on plain letters, with none of the product's code.
mod naive {
    /// A generator, with the indices that it has collected on the way down; and ±1.
    pub type Letter = (Vec<i64>, i64);
    type Name = Vec<i64>;

    fn reduce(word: impl IntoIterator<Item = Letter>) -> Vec<Letter> {
        let mut stack: Vec<Letter> = Vec::new();
        for letter in word {
            if stack.pop_if(|last| last.0 == letter.0 && last.1 == -letter.1).is_none() {
                stack.push(letter);
            }
        }
        stack
    }

    fn power(word: &[Letter], exponent: i64) -> Vec<Letter> {
        let inverse = word.iter().rev().map(|(name, sign)| (name.clone(), -sign)).collect();
        let factor: Vec<Letter> = if exponent < 0 { inverse } else { word.to_vec() };
        (0..exponent.abs()).flat_map(|_| factor.clone()).collect()
    }

    fn letters(name: &Name, exponent: i64) -> Vec<Letter> {
        power(&[(name.clone(), 1)], exponent)
    }

    fn replace(word: &[Letter], name: &Name, image: &[Letter]) -> Vec<Letter> {
        reduce(
            word.iter().flat_map(|letter| {
                if letter.0 == *name { power(image, letter.1) } else { vec![letter.clone()] }
            }),
        )
    }

    fn sum(word: &[Letter], name: &Name) -> i64 {
        word.iter().filter(|letter| letter.0 == *name).map(|letter| letter.1).sum()
    }

    fn has(word: &[Letter], name: &Name) -> bool {
        word.iter().any(|letter| letter.0 == *name)
    }

    fn indexed(name: &Name, index: i64) -> Name {
        [&name[..], &[index]].concat()
    }

    /// The word without the letter x of the relator, if it can do without.
    pub fn without(relator: &[Letter], x: &Name, word: &[Letter]) -> Option<Vec<Letter>> {
        let (mut relator, word) = (reduce(relator.to_vec()), reduce(word.to_vec()));
        while relator.len() > 1
            && relator[0].0 == relator[relator.len() - 1].0
            && relator[0].1 != relator[relator.len() - 1].1
        {
            relator = relator[1..relator.len() - 1].to_vec();
        }
        if !has(&word, x) {
            return Some(word);
        }
        // A free product is reduced by taking x out of one factor after another.
        if word.iter().any(|letter| !has(&relator, &letter.0)) {
            let mut start = 0;
            for factor in word.chunk_by(|a, b| has(&relator, &a.0) == has(&relator, &b.0)) {
                if has(factor, x)
                    && let Some(shorter) = without(&relator, x, factor)
                {
                    return without(
                        &relator,
                        x,
                        &[&word[..start], &shorter, &word[start + factor.len()..]].concat(),
                    );
                }
                start += factor.len();
            }
            return None;
        }
        let Some(other) = relator.iter().map(|letter| &letter.0).find(|name| *name != x) else {
            return (sum(&word, x) % relator.len() as i64 == 0).then(Vec::new);
        };
        let balanced = relator.iter().map(|letter| &letter.0).filter(|name| sum(&relator, name) == 0);
        match balanced.min_by_key(|name| *name == x) {
            Some(t) => split(&relator, t, if t == x { other } else { x }, x, &word),
            None => {
                // Adjoin a root t of the other letter, and change x so that the sum of t is zero.
                let (p, q) = (sum(&relator, other), sum(&relator, x));
                let change = |word: &[Letter]| {
                    replace(
                        &replace(word, other, &letters(other, q)),
                        x,
                        &[letters(x, 1), letters(other, -p)].concat(),
                    )
                };
                let found = split(&change(&relator), other, x, x, &change(&word))?;
                let mut back = Vec::new();
                for run in found.chunk_by(|a, b| a == b) {
                    let (count, step) = (sum(run, &run[0].0), if run[0].0 == *other { q } else { 1 });
                    back.extend(letters(&run[0].0, (count % step == 0).then_some(count / step)?));
                }
                Some(back)
            }
        }
    }

    /// The same through the HNN extension by t, in which the indices of z are bounded.
    fn split(relator: &[Letter], t: &Name, z: &Name, x: &Name, word: &[Letter]) -> Option<Vec<Letter>> {
        let (mut height, mut lower) = (0, Vec::new());
        for (name, sign) in relator {
            if name == t { height += sign } else { lower.push((indexed(name, height), *sign)) }
        }
        let index = |name: &Name| name[name.len() - 1];
        let is_z = |name: &Name| name[..name.len() - 1] == **z;
        let lowest = lower.iter().filter(|letter| is_z(&letter.0)).map(|letter| index(&letter.0)).min()?;
        let shift = |word: &[Letter], by: i64| -> Vec<Letter> {
            word.iter()
                .map(|(name, sign)| (indexed(&name[..name.len() - 1].to_vec(), index(name) + by), *sign))
                .collect()
        };
        let lower = shift(&lower, -lowest);
        let top = lower.iter().filter(|letter| is_z(&letter.0)).map(|letter| index(&letter.0)).max()?;

        let rise = sum(word, t);
        let (mut stack, mut last) = (Vec::<(Vec<Letter>, i64)>::new(), Vec::new());
        for (name, sign) in [word, &letters(t, -rise)].concat() {
            if name != *t {
                last.push((indexed(&name, 0), sign));
            } else if stack.last().is_some_and(|step| step.1 == -sign)
                && let Some(inside) = without(&lower, &indexed(z, if sign < 0 { top } else { 0 }), &last)
            {
                last = [stack.pop()?.0, shift(&inside, -sign)].concat();
            } else {
                stack.push((std::mem::take(&mut last), sign));
            }
        }
        if !stack.is_empty() || (x == t && rise != 0) {
            return None;
        }
        let is_banned = |name: &Name| if x == t { index(name) != 0 } else { is_z(name) };
        let inside = without(&lower, &lower.iter().find(|letter| is_banned(&letter.0))?.0, &last)?;
        if inside.iter().any(|letter| is_banned(&letter.0)) {
            return None;
        }
        let lift = |(name, sign): &Letter| {
            [
                letters(t, index(name)),
                vec![(name[..name.len() - 1].to_vec(), *sign)],
                letters(t, -index(name)),
            ]
            .concat()
        };
        Some(reduce(inside.iter().flat_map(lift).chain(letters(t, rise))))
    }
}

fn plain(word: &Word) -> Vec<naive::Letter> {
    crate::common::letters(word).into_iter().map(|(x, sign)| (vec![x as i64], sign)).collect()
}

/// A cyclically reduced word in which every generator occurs.
fn random_relator(rank: usize, random: &mut Random) -> Word {
    loop {
        let length = 5 + random.below(6);
        let word = Word::new(random.letters(rank, length));
        let has_all = (0..rank).all(|x| word.syllables().iter().any(|syllable| syllable.0 == x));
        if has_all && word.syllables()[0].0 != word.syllables()[word.syllables().len() - 1].0 {
            return if random.below(6) == 0 { word.clone().then(&word) } else { word };
        }
    }
}

#[test]
fn random_relators_agree_with_the_textbook_method() {
    let (mut random, mut verdicts) = (Random::new(11), [0; 3]);
    for round in 0..120 {
        let (rank, x) = (2 + round % 3 / 2, round % 2);
        let relator = random_relator(rank, &mut random);
        let typed = OneRelator::new(rank, &relator, Circuit::default()).unwrap();
        let found =
            AnyGroup::from_presentation(typed.generators(), vec![relator.clone()], &Budget::default())
                .unwrap();
        let others: Vec<Word> =
            (0..rank).filter(|&other| other != x).map(|other| Word::from([(other, 1)])).collect();
        let subgroups = (typed.subgroup_of(&others).unwrap(), found.subgroup_of(&others).unwrap());
        for case in 0..12 {
            let mut word = random.letters(rank, case % 3);
            random.insert_relators(&mut word, std::slice::from_ref(&relator), 2);
            if case % 4 == 3 {
                let place = random.below(word.len() - 1);
                word.swap(place, place + 1);
            }
            let word = Word::new(word);
            let expected = naive::without(&plain(&relator), &vec![x as i64], &plain(&word));
            let is_trivial = expected.as_ref().is_some_and(Vec::is_empty);
            let context = format!("{relator:?}, {word:?}");
            assert_eq!(
                (word_is_trivial(&typed, &word), word_is_trivial(&found, &word)),
                (is_trivial, is_trivial),
                "{context}"
            );
            let expressed = subgroups.0.express(&typed.evaluate(&word).unwrap()).unwrap();
            assert_eq!(expressed, subgroups.1.express(&found.evaluate(&word).unwrap()).unwrap(), "{context}");
            let in_generators = |word: Word| {
                Word::new(word.syllables().iter().map(|(h, n)| (h + usize::from(*h >= x), n.clone())))
            };
            assert_eq!(expressed.map(|word| plain(&in_generators(word))), expected, "{context}");
            verdicts[usize::from(is_trivial) + usize::from(expected.is_some())] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn random_relators_obey_the_laws() {
    let (mut random, mut laws) = (Random::new(12), Laws::default());
    (laws.cases, laws.size) = (8, 4);
    for round in 0..cases(4, 40) {
        let rank = 2 + round % 3 / 2;
        let relator = random_relator(rank, &mut random);
        let group = OneRelator::new(rank + round % 2, &relator, Circuit::default()).unwrap();
        let checked =
            laws.check_normal_forms(&group).and_then(|()| laws.check_subgroup(&group, &["x1^2", "x1^3"]));
        checked
            .and_then(|()| laws.check_subgroup(&group, &["x1 x2"]))
            .unwrap_or_else(|violation| panic!("{relator:?}: {violation}"));
    }
}

/// A matrix over Z[ω], where ω² + ω + 1 = 0, with entries (x, y) for x + y ω.
type Matrix = [[(i128, i128); 2]; 2];

fn times(left: Matrix, right: Matrix) -> Matrix {
    let product = |(a, b): (i128, i128), (c, d): (i128, i128)| (a * c - b * d, a * d + b * c - b * d);
    [0, 1].map(|row| {
        [0, 1].map(|column| {
            let (first, second) =
                (product(left[row][0], right[0][column]), product(left[row][1], right[1][column]));
            (first.0 + second.0, first.1 + second.1)
        })
    })
}

/// Compares a group on two generators with the parabolic matrices whose corners are 1 and `corner`,
/// together with the exponent sum.
fn agrees_with_matrices(relator: &str, corner: (i128, i128)) {
    let (zero, one) = ((0, 0), (1, 0));
    let matrix = |&(x, sign): &(usize, i64)| match x {
        0 => [[one, (sign.into(), 0)], [zero, one]],
        _ => [[one, zero], [(corner.0 * i128::from(sign), corner.1 * i128::from(sign)), one]],
    };
    let relator = Word::parse(relator, &["x", "y"], &Circuit::default()).unwrap();
    let group = OneRelator::new(2, &relator, Circuit::default()).unwrap();
    let mut classes = std::collections::HashMap::new();
    let (mut forms, mut random) = (std::collections::HashSet::new(), Random::new(13));
    for round in 0..3000 {
        let mut word = random.letters(2, round % 9);
        random.insert_relators(&mut word, std::slice::from_ref(&relator), round % 3);
        let key = (
            word.iter().map(matrix).fold([[one, zero], [zero, one]], times),
            word.iter().map(|letter| letter.1).sum::<i64>(),
        );
        let g = group.evaluate(&Word::new(word)).unwrap();
        let known = classes.entry(key).or_insert_with(|| g.clone());
        assert!(group.equal(known, &g).unwrap());
        forms.insert(britton::NormalForms::normal_form(&group, &g).unwrap());
    }
    assert_eq!(forms.len(), classes.len());
}

#[test]
fn the_trefoil_and_the_figure_eight_knot_are_groups_of_matrices() {
    agrees_with_matrices("x y x Y X Y", (-1, 0));
    // Riley's faithful representation.
    agrees_with_matrices("(X y x Y) x (X y x Y)^-1 Y", (0, -1));
}

#[test]
fn spheres_have_their_known_sizes() {
    let sizes = |text: &str| {
        let group = group(text);
        let mut spheres = Spheres::new(&group).unwrap();
        [0; 5].map(|_| spheres.grow().unwrap())
    };
    // Cannon's series for the surface of genus 2, (1 + 2z + 2z² + 2z³ + z⁴) / (1 − 6z − 6z² − 6z³ + z⁴),
    // depends only on the tiling by octagons.
    assert_eq!(sizes("<a,b,c,d | abcdABCD>"), [8, 56, 392, 2736, 19096]);
    // These are the counts of kbmag (Derek Holt).
    assert_eq!(sizes("<a,b | aaabABBAb>"), [4, 12, 36, 108, 306]);
    assert_eq!(sizes("<a,b | (abAbb)^2>"), [4, 12, 36, 108, 319]);
    assert_eq!(sizes("<a,b,t | taT = aba, tbT = ba>"), [6, 30, 122, 490, 1950]);
}

#[test]
#[ignore = "slow without optimisation"]
fn exponentially_long_results_print_with_definitions_that_read_back() {
    let words = [
        ("<a,b,t | taT = ab, tbT = ba>", "t^100 a T^100", "T^5 t^104 a b T^104 t^5"),
        ("<a,b,t | taT = a^2, tbT = aba>", "t^200 b T^200", "t^199 a b a T^199"),
        ("<a,b,t | taT = aba, tbT = ba>", "t^60 a T^60", "t^59 a b a T^59"),
        ("<a,b,t | taT = aba, tbT = ba>", "T^60 b t^60 a", "T^61 b a t^61 a"),
        ("<a,b,t | taT = ab, tbT = ba>", "T^30 a t^90 b T^60", "T^40 t^10 a t^89 b a T^59"),
        ("<a,b | aaabABBAb>", "b^70 a B^70", "b^70 a aaabABBAb B^70"),
    ];
    for &(text, word, other) in &words[..cases(2, words.len())] {
        let group = group(text);
        let mut session = Session::new(&group).unwrap();
        let printed = session.normal(word).unwrap().unwrap();
        assert!(
            printed.len() < 200_000
                && (printed.starts_with("w1 := ")
                    || printed.contains("a^16069380")
                    || printed.contains(")^")),
            "{printed}"
        );
        assert_eq!(session.normal(other).unwrap().unwrap(), printed, "{text}");
        let (g, read) = (group.parse(word).unwrap(), group.parse(&printed).unwrap());
        assert!(group.equal(&g, &read).unwrap(), "{text}");
        assert!(
            !group.equal(&group.product(&g, &group.parse("[a, b]").unwrap()).unwrap(), &read).unwrap(),
            "{text}"
        );
    }
}

#[test]
fn compressed_words_agree_with_plain_ones() {
    // The same extensions by `along` apply the endomorphism letter by letter.
    let mut random = Random::new(14);
    for images in [["a b a", "b a"], ["a b", "b a"], ["a^2", "B a b^2"]] {
        let free =
            britton::Named::new(britton::groups::Free::new(2, Circuit::default()).unwrap(), ["a", "b"])
                .unwrap();
        let plain = britton::HnnExtension::along(free, "t", [("a", images[0]), ("b", images[1])]).unwrap();
        let compressed = group(&format!("<a, b, t | t a T = {}, t b T = {}>", images[0], images[1]));
        for _ in 0..cases(2, 12) {
            let short = Word::new(random.letters(3, 6));
            let word = Word::from([(2, 9)])
                .then(&short)
                .then(&Word::from([(2, -9)]))
                .then(&Word::new(random.letters(3, 4)));
            let expanded = britton::Spell::word(&plain, &plain.evaluate(&word).unwrap()).unwrap();
            let [g, h] = [&word, &expanded].map(|word| compressed.evaluate(word).unwrap());
            assert!(compressed.equal(&g, &h).unwrap());
            let forms = [&g, &h].map(|g| britton::NormalForms::normal_form(&compressed, g).unwrap());
            assert_eq!(forms[0], forms[1]);
            assert!(word_is_trivial(&plain, &forms[0].word().inverse().then(&word)));
        }
    }
}

#[test]
fn towers_work_where_a_piece_is_a_known_group() {
    let group = group("<a, b | b^2 a B^2 a b^2 A B^2 = a^3>");
    assert!(group.steps().iter().any(|step| step.text == "which is bs(1,3)"), "{:?}", group.steps());
    assert!(trivial(&group, "b^2 a^tower(9) B^2 a b^2 A^tower(9) B^2 a^-tower(10)"));
    assert!(!trivial(&group, "b a^tower(9) B a b A^tower(9) B a^-tower(10)"));
}

#[test]
fn torsion_is_conjugate_into_the_root() {
    let group = group("<a, b | (a b A b^2)^6>");
    for (word, order) in [
        ("b (a b A b^2)^4 B", Order::Finite(3.into())),
        ("a b A b^2", Order::Finite(6.into())),
        ("a b", Order::Infinite),
    ] {
        assert_eq!(group.order_of(&group.parse(word).unwrap()), Ok(order));
    }
}

#[test]
#[ignore = "slow without optimisation"]
fn compressed_words_keep_to_the_budget_and_give_it_back() {
    let budget = Budget::new(4 << 20);
    let group = AnyGroup::from_text("<a,b,t | taT = aba, tbT = ba>", Convention::Paper, &budget).unwrap();
    let mut session = Session::new(&group).unwrap();
    assert!(session.normal("t^50 a T^50").is_ok());
    let held = budget.used_memory();
    assert_eq!(session.normal("t^1500 a T^1500").unwrap_err().limit(), Some(Limit::Memory));
    assert_eq!(session.normal("t^20000 a T^20000").unwrap_err().limit(), Some(Limit::Size));
    assert!(session.normal("t^90 a T^90").is_ok());
    assert!(budget.used_memory() < held + (16 << 10));
}

#[test]
fn a_short_word_is_spelled_without_its_costly_normal_form() {
    let (budget, relator) = (Budget::new(4 << 20), "abbbbbaBBAAABBabbbbb");
    let group = AnyGroup::from_text(&format!("<a, b | {relator}>"), Convention::Paper, &budget).unwrap();
    let spelled = |text: &str| group.word(&group.parse(text).unwrap()).unwrap();
    assert!(plain(&spelled("aBAbbaaaab")).len() <= 10);
    assert_eq!(spelled(&format!("[ab, {relator}]")), Word::default());
}

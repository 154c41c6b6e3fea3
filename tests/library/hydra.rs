//! The hydra groups, against battles that are fought letter by letter and against a naive solver.

use britton::{
    AnyGroup, Budget, Convention, Error, Group, Limit, NormalForms, Order, Parse, Presentation, Session,
    Spell, Spheres, Subgroup, Subgroups, Verdict, Word,
};

use crate::common::{Random, cases, group, letters, trivial, word_is_trivial};

/// A solver that writes each element of G_k as tⁿ w with a freely reduced word w in the a_i, computes with big
/// integers, and tries all the ways across a letter. It shares no code with the library.
mod naive {
    use num_bigint::BigInt;
    use num_traits::{Signed, ToPrimitive, Zero};

    /// The words or the numbers have outgrown this solver.
    pub struct TooLarge;

    /// The letter a_i is (i, 1), t has the level 0, and p the level `P`.
    pub type Letter = (usize, i64);
    pub const P: usize = usize::MAX;

    pub fn inverse(word: &[Letter]) -> Vec<Letter> {
        word.iter().rev().map(|&(level, sign)| (level, -sign)).collect()
    }

    fn push(word: &mut Vec<Letter>, (level, sign): Letter) {
        if word.pop_if(|last| *last == (level, -sign)).is_none() {
            word.push((level, sign));
        }
    }

    /// t⁻¹ a_i t, or t a_i t⁻¹.
    fn twisted(level: usize, sign: i64) -> Vec<Letter> {
        match (level, sign) {
            (1, _) => vec![(1, 1)],
            (_, 1) => vec![(level, 1), (level - 1, 1)],
            _ => [vec![(level, 1)], inverse(&twisted(level - 1, -1))].concat(),
        }
    }

    fn normal_form(word: &[Letter]) -> Result<(i64, Vec<Letter>), TooLarge> {
        let (mut n, mut free) = (0, Vec::new());
        for &(level, sign) in word {
            if level > 0 {
                push(&mut free, (level, sign));
                continue;
            }
            n += sign;
            for (level, own) in std::mem::take(&mut free) {
                let image = twisted(level, sign);
                (if own > 0 { image } else { inverse(&image) }).into_iter().for_each(|x| push(&mut free, x));
            }
            if free.len() > 150 {
                return Err(TooLarge);
            }
        }
        Ok((n, free))
    }

    /// The state of H t⁻ⁿ a_level, for n ≥ 0 above level 2.
    fn phi(level: usize, n: &BigInt) -> Result<BigInt, TooLarge> {
        match level {
            1 => Ok(n + 1),
            2 => Ok(2 * n + 1),
            _ => {
                let n = n.to_u64().filter(|&n| n < 500).ok_or(TooLarge)?;
                (0..n).try_fold(1.into(), |value, _| Ok(phi(level - 1, &value)? + 1))
            }
        }
    }

    fn argument(level: usize, value: &BigInt) -> Result<Option<BigInt>, TooLarge> {
        if level <= 2 {
            let n = (value - 1) / level;
            return Ok((phi(level, &n)? == *value).then_some(n));
        }
        let mut n = BigInt::zero();
        while phi(level, &n)? < *value {
            n += 1;
        }
        Ok((phi(level, &n)? == *value).then_some(n))
    }

    /// The m with H t⁻ⁿ w = H t⁻ᵐ, if there is one.
    pub fn state_after(n: &BigInt, word: &[Letter]) -> Result<Option<BigInt>, TooLarge> {
        let (height, free) = normal_form(word)?;
        let mut n = n - height;
        let Some(level) = free.iter().map(|letter| letter.0).max() else { return Ok(Some(n)) };
        let u_inverse = |times: usize| [(0, 1), (level - 1, -1)].repeat(times);
        let signs: Vec<i64> = free.iter().filter(|letter| letter.0 == level).map(|letter| letter.1).collect();
        for (index, piece) in free.split(|letter| letter.0 == level).enumerate() {
            let mut piece = piece.to_vec();
            if index > 0 && signs[index - 1] > 0 {
                if level > 2 && n.is_negative() {
                    let times = n.magnitude().to_usize().filter(|&times| times < 20).ok_or(TooLarge)?;
                    (n, piece) = (1.into(), [u_inverse(times), piece].concat());
                } else {
                    n = phi(level, &n)?;
                }
            }
            let mut next = state_after(&n, &piece)?;
            if signs.get(index) == Some(&-1) {
                next = next.map_or(Ok(None), |value| argument(level, &value))?;
                let most = if level > 2 { piece.iter().filter(|x| x.0 == level - 1).count() } else { 0 };
                for m in 1..=most {
                    let longer = [piece.clone(), inverse(&u_inverse(m))].concat();
                    if next.is_none() && state_after(&n, &longer)? == Some(1.into()) {
                        next = Some(-BigInt::from(m));
                    }
                }
            }
            let Some(next) = next else { return Ok(None) };
            n = next;
        }
        Ok(Some(n))
    }

    pub fn is_trivial(word: &[Letter]) -> Result<bool, TooLarge> {
        let places: Vec<usize> = (0..word.len()).filter(|&place| word[place].0 == P).collect();
        for pair in places.windows(2).filter(|pair| word[pair[0]].1 != word[pair[1]].1) {
            let inner = &word[pair[0] + 1..pair[1]];
            if state_after(&0.into(), inner)? == Some(0.into()) {
                return is_trivial(&[&word[..pair[0]], inner, &word[pair[1] + 1..]].concat());
            }
        }
        Ok(places.is_empty() && normal_form(word)? == (0, Vec::new()))
    }
}

use naive::{Letter, P, inverse};

fn hydra(k: usize) -> (AnyGroup, Subgroup<britton::AnyElement>) {
    let group = group(&format!("hydra({k})"));
    let subgroup = group.subgroup_of(&(1..=k).map(|i| format!("a{i} t")).collect::<Vec<_>>()).unwrap();
    (group, subgroup)
}

/// The word in the generators of `hydra(k)`.
fn word(k: usize, letters: &[Letter]) -> Word {
    let index = |level| match level {
        0 => k,
        P => k + 1,
        _ => level - 1,
    };
    letters.iter().map(|&(level, sign)| (index(level), sign)).collect()
}

/// A product of some a_i t and their inverses, with powers of t moved across its letters.
fn disguised_member(k: usize, length: usize, random: &mut Random) -> Vec<Letter> {
    let mut member = Vec::new();
    for _ in 0..length {
        let level = 1 + random.below(k);
        let u = if level > 1 { vec![(level - 1, 1), (0, -1)] } else { vec![(0, -1)] };
        let (times, sign) = (random.below(4), random.sign());
        let u_power = if sign > 0 { u.repeat(times) } else { inverse(&u).repeat(times) };
        let h = [vec![(0, sign); times], vec![(level, 1)], u_power, vec![(0, 1)]].concat();
        member.extend(if random.sign() > 0 { h } else { inverse(&h) });
    }
    member
}

/// The heads that Hercules strikes off. After each stroke every a_i grows an a_(i−1).
fn battle(mut hydra: Vec<usize>) -> Option<Vec<usize>> {
    let mut heads = Vec::new();
    while let [head, rest @ ..] = &hydra[..] {
        heads.push(*head);
        hydra = rest.iter().flat_map(|&level| [level, level - 1]).filter(|&level| level > 0).collect();
        if hydra.len() > 400 {
            return None;
        }
    }
    Some(heads)
}

#[test]
fn a_hydra_times_t_to_the_length_of_its_battle_is_the_product_of_its_heads() {
    let (mut random, (group, subgroup), mut longest) = (Random::new(1), hydra(5), 0);
    for _ in 0..cases(150, 1500) {
        let monster: Vec<usize> = (0..1 + random.below(5)).map(|_| 1 + random.below(5)).collect();
        let Some(heads) = battle(monster.clone()) else { continue };
        longest = longest.max(heads.len());
        for excess in [-1, 0, 1] {
            let strokes = (5, heads.len() as i64 + excess);
            let g = group.evaluate(&monster.iter().map(|i| (i - 1, 1)).chain([strokes]).collect()).unwrap();
            let expected = (excess == 0).then(|| heads.iter().map(|i| (i - 1, 1)).collect());
            assert_eq!(subgroup.express(&g), Ok(expected), "{monster:?}");
        }
    }
    assert!(longest > 100);
}

#[test]
fn every_short_word_leads_to_the_coset_that_the_naive_solver_finds() {
    let (k, (group, subgroup), mut negative) = (4, hydra(4), 0);
    let mut words = vec![Vec::<Letter>::new()];
    for _ in 0..cases(4, 5) {
        let longer = |word: &Vec<Letter>| {
            let letters = (0..=k).flat_map(|level| [(level, 1), (level, -1)]);
            let letters = letters.filter(|&(level, sign)| word.last() != Some(&(level, -sign)));
            letters.map(|letter| [&word[..], &[letter]].concat()).collect::<Vec<_>>()
        };
        words = words.iter().flat_map(longer).collect();
    }
    for letters in &words {
        let Ok(state) = naive::state_after(&0.into(), letters) else { continue };
        negative += usize::from(state < Some(0.into()) && state.is_some());
        let mut word = word(k, letters);
        word.push(k, group.circuit().integer(&state.clone().unwrap_or_default()).unwrap());
        assert_eq!(subgroup.contains(&group.evaluate(&word).unwrap()), Ok(state.is_some()), "{letters:?}");
    }
    assert!(negative > 100);
}

#[test]
fn the_word_problem_agrees_with_the_naive_solver() {
    let (mut random, mut answers) = (Random::new(2), [0; 2]);
    for k in 1..=6 {
        let group = group(&format!("hydra({k})"));
        for _ in 0..cases(100, 3000) {
            let [mut inner, outer] =
                [3, 2].map(|most| disguised_member(k, random.below(most + 1), &mut random));
            for _ in 0..random.below(3) {
                inner.insert(random.below(inner.len() + 1), (random.below(k + 1), random.sign()));
            }
            if let Ok(Some(state)) = naive::state_after(&0.into(), &inner)
                && let Ok(state @ -9..=9) = i64::try_from(state)
            {
                inner.extend(vec![(0, state.signum()); state.unsigned_abs() as usize]);
            }
            let p = vec![(P, random.sign())];
            let forth = [&p[..], &outer, &p, &inner].concat();
            let letters = [forth, inverse(&[outer, inner, p.repeat(2)].concat())].concat();
            let Ok(expected) = naive::is_trivial(&letters) else { continue };
            answers[usize::from(expected)] += 1;
            assert_eq!(word_is_trivial(&group, &word(k, &letters)), expected, "{k}: {letters:?}");
        }
    }
    assert!(answers.iter().all(|&count| count > 100), "{answers:?}");
}

#[test]
fn members_in_disguise_have_witnesses_and_their_neighbours_are_no_members() {
    let mut random = Random::new(3);
    for k in [2, 3, 6, 9] {
        let (group, subgroup) = hydra(k);
        for _ in 0..cases(20, 300) {
            let mut letters = disguised_member(k, 12, &mut random);
            let g = group.evaluate(&word(k, &letters)).unwrap();
            let witness = subgroup.express(&g).unwrap().unwrap();
            assert!(group.equal(&subgroup.evaluate(&group, &witness).unwrap(), &g).unwrap());
            assert!(crate::common::letters(&witness).len() <= 12);
            letters.push((0, random.sign()));
            assert_eq!(subgroup.contains(&group.evaluate(&word(k, &letters)).unwrap()), Ok(false));
        }
    }
}

/// An element remembers which of its parts lie in H, and that must never change an answer.
#[test]
fn products_of_elements_that_have_crossed_are_tested_like_fresh_ones() {
    let (mut random, (group, subgroup), mut members) = (Random::new(4), hydra(4), 0);
    let mut pool =
        Vec::from(["t", "T", "a3", "A3", "p a2 t P", "p a4 t a1 t P"].map(|x| group.parse(x).unwrap()));
    for _ in 0..cases(300, 3000) {
        let mut g = group.product(random.pick(&pool), random.pick(&pool)).unwrap();
        match random.below(4) {
            0 => group.invert(&mut g).unwrap(),
            1 => group.append(&mut g, 4, random.sign()).unwrap(),
            _ => {}
        }
        let word = group.word(&g).unwrap();
        let crossed = group.conjugate(&g, &group.parse("p").unwrap()).unwrap();
        let is_member = subgroup.contains(&group.evaluate(&word).unwrap()).unwrap();
        assert_eq!(group.word(&crossed).unwrap() == word, is_member);
        members += usize::from(is_member);
        if letters(&word).len() < 12 {
            pool.push(if is_member { crossed } else { g });
        }
    }
    assert!(members >= 10, "{members}");
}

/// Each middle part fixes every state, or moves every state by 1.
#[test]
fn cosets_of_ackermann_size_are_told_from_their_neighbours() {
    let group = group("hydra(7)");
    for ascent in
        ["a3^40", "a7^30", "a4^5 a2^90 a6^4 a3 T a5^2 a1 a7", "T^2 a2^70 a3 a2^200 t a4", "t^3 a2^80"]
    {
        let commutes = |middle: &str| trivial(&group, &format!("[p, ({ascent}) {middle} ({ascent})^-1]"));
        assert!(commutes("a2 t a1 A2") && commutes("a2^9 (a1 t)^5 A2^9"), "{ascent}");
        assert!(!commutes("a2 t a1^3 A2") && !commutes("a2 t^2 A2") && !commutes("a2 t A2"), "{ascent}");
    }
    // A negative state of that size cannot cross a3.
    assert!(!trivial(&group, "[p, t^3 a2^80 a3 a1 t A3 A2^80 T^3]"));
}

#[test]
fn exponents_are_handled_or_are_a_limit() {
    let (group, subgroup) = hydra(4);
    for text in [
        "[p^tower(9), a4 t]",
        "[p, (a1 t)^tower(9)]",
        "[p, t a2^(10^15) T]",
        "[p, T^(2^5000) a3 a1 t A3 t^(2^5000)]",
    ] {
        assert!(trivial(&group, text), "{text}");
    }
    for text in ["[p, A3^tower(9)]", "[p, a2^(10^6)]", "a4^tower(9) t^tower(9) p", "[p, a2^(10^6) A3]"] {
        assert!(!trivial(&group, text), "{text}");
    }
    for text in
        ["[p, t^tower(9)]", "[p, a2^tower(9)]", "[p, a2^(10^15)]", "[p, a4^(10^12)]", "A3 t^(10^12) a3"]
    {
        let limit = group.parse(text).unwrap_err().limit();
        assert!(matches!(limit, Some(Limit::Size | Limit::Memory)), "{text}");
    }
    let g = group.parse("a4^9 a1 t A4^9").unwrap();
    assert_eq!((subgroup.contains(&g), subgroup.express(&g)), (Ok(true), Err(Limit::Size.into())));
    assert_eq!("hydra(10^9)".parse::<AnyGroup>().unwrap_err().limit(), Some(Limit::Depth));
    assert!(matches!("hydra(0)".parse::<AnyGroup>(), Err(Error::Invalid(_))));
}

#[test]
fn the_subgroups_of_the_hydra_subgroup_are_decided() {
    let group = group("hydra(4)");
    let contains = |generators: &[&str], text| group.subgroup_of(generators)?.contains(&group.parse(text)?);
    let huge = "a3^50 a1 t A3^50";
    assert_eq!(contains(&["T A3", "a2 t a3 t", "a1 t"], huge), Ok(true));
    assert_eq!(contains(&["T A3", "a2 t a3 t", "a1 t"], "a4 t"), Ok(false));
    assert_eq!(contains(&["(a3 t)^2", "a2 t"], "a2 t a3 t a3 t"), Ok(true));
    assert_eq!(contains(&["(a3 t)^2", "a2 t"], "a3 t a2 t a3 t"), Ok(false));
    assert_eq!(contains(&["p a1 t P", "a2 t", "a3 t"], huge), Ok(true));
    assert_eq!(hydra(4).1.index(), Ok(Order::Infinite));
}

#[test]
fn the_other_questions_are_answered_or_have_no_method() {
    let group = group("hydra(3)");
    let element = |text| group.parse(text).unwrap();
    assert_eq!(group.order_of(&element("p a3 P")), Ok(Order::Infinite));
    assert_eq!(group.order_of(&element("[p, a3 t]")), Ok(Order::Finite(1.into())));
    assert!(group.conjugator(&element("t"), &element("t A2")).unwrap().is_some());
    assert!(group.normal_form(&element("a1")).unwrap_err().is_no_method());
    assert!(Spheres::new(&group).unwrap_err().is_no_method());

    let mut session = Session::new(&group).unwrap();
    let source = Presentation::from_text("hydra(2)", Convention::Paper, &Budget::default()).unwrap();
    let mut verdict = |map| session.homomorphism(&source, map).unwrap().unwrap().verdict;
    assert_eq!(verdict("a1 -> a1, a2 -> a2, t -> t, p -> p^2"), Verdict::Homomorphism);
    assert_eq!(verdict("a1 -> a1, a2 -> a2, t -> t, p -> t p"), Verdict::NotHomomorphism);
    let explanation = Session::new(&group).unwrap().explain("p A3 T a3 t^2 P T A2").unwrap().unwrap();
    let reasons: Vec<&str> = explanation.steps.iter().map(|step| &*step.reason).collect();
    assert_eq!((explanation.verdict, &reasons[..]), (Verdict::Trivial, &["pinch of a3", "pinch of p"][..]));
}

#[test]
fn the_presentation_is_recognised_however_it_is_written() {
    let mut random = Random::new(5);
    for k in (2..=6).cycle().take(cases(20, 100)) {
        let text = format!("hydra({k})");
        let own = Presentation::from_text(&text, Convention::Paper, &Budget::default()).unwrap();
        let mut images: Vec<(usize, i64)> = (0..k + 2).map(|x| (x, random.sign())).collect();
        random.shuffle(&mut images);
        let renamed = |word: &Word| -> Vec<_> {
            letters(word).into_iter().map(|(x, sign)| (images[x].0, sign * images[x].1)).collect()
        };
        let mut relators = Vec::new();
        for relator in &own.relators {
            let mut letters = renamed(&if random.sign() < 0 { relator.inverse() } else { relator.clone() });
            letters.rotate_left(random.below(4));
            relators.push(Word::new(letters));
        }
        random.shuffle(&mut relators);
        let names = (0..k + 2).map(|x| format!("x{x}")).collect();
        let found = AnyGroup::from_presentation(names, relators, &Budget::default()).unwrap();
        assert_eq!(found.parts()[0].family, text);
        for (middle, expected) in [("a1", true), ("a1^3", false)] {
            let commutator = format!("[p, a{k}^20 a2 t {middle} A2 a{k}^-20]");
            let word = Word::parse(&commutator, &own.generators, found.circuit()).unwrap();
            assert_eq!(word_is_trivial(&found, &Word::new(renamed(&word))), expected);
        }
    }
}

#[test]
#[ignore = "slow without optimisation"]
fn look_alikes_are_not_taken_for_hydra_groups() {
    let is_hydra = |relators: &str| {
        let found = format!("<a, b, t, p | T a t = a, {relators}>").parse::<AnyGroup>();
        found.is_ok_and(|group| group.parts().iter().any(|part| part.family.starts_with("hydra")))
    };
    assert!(is_hydra("T b t = b a, [p, a t], [p, b t]"));
    assert!(!is_hydra("T b t = b a, [p, A t], [p, b t]"));
    assert!(!is_hydra("T b t = b a, [p, a t], p b t P = T B"));
    // The first of the family has normal forms as a graph of cyclic groups.
    let first = group("<a, t, p | T a t = a, [p, a t]>");
    assert!(first.normal_form(&first.parse("p t^9 P").unwrap()).is_ok());
}

//! The groups against the paper's identities and against independent models.

use britton::groups::{Baumslag, Higman, Semidirect, Term, Triple};
use britton::{BigIntegers, Budget, Circuit, Error, Group, HnnExtension, Integer, NormalForms, Parse, Word};
use num_bigint::BigInt;

use crate::common::{GROUPS, Random, circuit, group, letters, trivial, word_is_trivial};

fn conjugate(word: &Word, by: &Word) -> Word {
    by.clone().then(word).then(&by.inverse())
}

fn letter(generator: usize) -> Word {
    Word::from([(generator, 1)])
}

#[test]
fn the_word_t_n_is_t_to_the_tower() {
    let circuit = Circuit::default();
    let group = HnnExtension::new(Baumslag::new(circuit.clone()));
    let (a, t, b) = (letter(0), letter(1), letter(2));
    let mut word = t.clone();
    for n in 0..=9 {
        let (value, tower) = (group.evaluate(&word).unwrap(), circuit.tower(n).unwrap());
        assert!(group.equal(&value, &group.embed(Triple::t_power(tower.clone()))).unwrap());
        assert!(!group.equal(&value, &group.embed(Triple::t_power(tower + 1))).unwrap());
        assert!(word_is_trivial(&group, &conjugate(&t, &word).then(&t.inverse())));
        assert!(!word_is_trivial(&group, &conjugate(&a, &word).then(&a.inverse())));
        word = conjugate(&conjugate(&a, &word), &b);
    }
}

#[test]
fn the_word_w_p_n_is_a_p_to_the_tower() {
    for (f, q) in [(4, 2), (5, 2), (4, 3), (7, 10)] {
        let circuit = Circuit::new(q, &Budget::default()).unwrap();
        let group = Higman::new(f, circuit.clone()).unwrap();
        let mut words: Vec<Word> = (0..f).map(letter).collect();
        for n in 0..=8 {
            for (p, word) in words.iter().enumerate() {
                let power = |exponent| group.embed(p, Triple::a_power(exponent)).unwrap();
                let (value, tower) = (group.evaluate(word).unwrap(), circuit.tower(n).unwrap());
                assert!(group.equal(&value, &power(tower.clone())).unwrap());
                assert!(!group.equal(&value, &power(tower - 1)).unwrap());
            }
            words = (0..f).map(|p| conjugate(&letter(p), &words[(p + 1) % f])).collect();
        }
    }
}

#[test]
fn a_sequence_of_triples_is_the_word_that_it_abbreviates() {
    let (group, mut random) = (Higman::new(4, Circuit::default()).unwrap(), Random::new(5));
    for _ in 0..200 {
        let (mut product, mut word) = (group.identity(), Word::default());
        for _ in 0..random.below(8) {
            let (p, u, x, k) = (
                random.below(4),
                random.below(9) as i64 - 4,
                -(random.below(3) as i64),
                random.below(3) as i64,
            );
            group
                .multiply(&mut product, group.embed(p, Triple::new(u.into(), x.into(), k.into())).unwrap())
                .unwrap();
            word.extend([((p + 1) % 4, x), (p, u), ((p + 1) % 4, k)]);
        }
        assert!(group.equal(&product, &group.evaluate(&word).unwrap()).unwrap());
    }
    assert_eq!(group.embed(4, Triple::default()).unwrap_err(), Error::UnknownGenerator(4));
}

#[test]
fn relators_inserted_anywhere_change_nothing() {
    let mut random = Random::new(7);
    for name in GROUPS {
        let group = group(name);
        let (count, relators) = (group.generators().len(), group.relators().unwrap());
        // The longest words are deep enough for Higman's factors to be packed.
        for length in
            [0, 1, 2, 5, 9, 14, 30, 80, if name.starts_with("higman") { 700 } else { 120 }].repeat(4)
        {
            let plain = random.letters(count, length);
            let mut padded = plain.clone();
            random.insert_relators(&mut padded, &relators, 1 + length / 2);
            let (mut left, right) = (group.identity(), group.evaluate(&plain.into_iter().collect()).unwrap());
            group.append_all(&mut left, &padded).unwrap();
            assert!(group.equal(&left, &right).unwrap(), "{name}: {padded:?}");
            assert_eq!(group.normal_form(&left), group.normal_form(&right), "{name}: {padded:?}");

            // One more letter changes the element exactly when that letter is not trivial.
            let extra = (random.below(count), random.sign());
            padded.insert(random.below(padded.len() + 1), extra);
            let changed = group.evaluate(&padded.into_iter().collect()).unwrap();
            assert_eq!(
                group.equal(&changed, &right).unwrap(),
                word_is_trivial(&group, &letter(extra.0)),
                "{name}"
            );
        }
    }
}

fn agree<G: NormalForms, H: NormalForms>(on_circuits: &G, on_big_integers: &H, random: &mut Random) {
    let (count, relators) = (on_circuits.generators().len(), on_circuits.relators().unwrap());
    let mut compared = 0;
    for length in (0..25).cycle().take(100) {
        let mut word = random.letters(count, length);
        random.insert_relators(&mut word, &relators, 3);
        let word: Word = word.into_iter().collect();
        match on_big_integers.evaluate(&word).and_then(|g| on_big_integers.normal_form(&g)) {
            Ok(form) => {
                assert_eq!(on_circuits.normal_form(&on_circuits.evaluate(&word).unwrap()).unwrap(), form)
            }
            Err(error) => {
                assert!(error.limit().is_some());
                continue;
            }
        }
        compared += 1;
    }
    assert!(compared > 50);
}

#[test]
fn circuits_and_big_integers_agree() {
    let mut random = Random::new(11);
    for circuit in (0..11).map(circuit) {
        let big = BigIntegers::new(Circuit::new(circuit.base(), &Budget::new(100_000)).unwrap());
        agree(&Semidirect::new(circuit.clone()), &Semidirect::new(big.clone()), &mut random);
        let baumslag = HnnExtension::new(Baumslag::new(big.clone()));
        agree(&HnnExtension::new(Baumslag::new(circuit.clone())), &baumslag, &mut random);
        agree(&Higman::new(4, circuit).unwrap(), &Higman::new(4, big).unwrap(), &mut random);
    }
}

/// Compares a group with a model on words of which about half are trivial.
fn agrees_with(name: &str, longest: usize, model: impl Fn(&[(usize, i64)]) -> bool) {
    let (group, mut random, mut verdicts) = (group(name), Random::new(13), [0, 0]);
    for round in 0..600 {
        let mut word = random.letters(group.generators().len(), [0, 0, 2, 4, longest][round % 5]);
        random.insert_relators(&mut word, &group.relators().unwrap(), round % longest);
        if round % 3 == 0 && !word.is_empty() {
            let (from, to) = (random.below(word.len()), random.below(word.len()));
            word.swap(from, to);
        }
        let expected = model(&word);
        assert_eq!(word_is_trivial(&group, &word.iter().copied().collect()), expected, "{name}: {word:?}");
        verdicts[usize::from(expected)] += 1;
    }
    assert!(verdicts[0] > 100 && verdicts[1] > 100, "{name}: {verdicts:?}");
}

#[test]
fn bs_one_q_is_a_group_of_affine_maps() {
    for q in [2, 3, 6, -2] {
        // x ↦ q^height x + shift, with the shift scaled by q^400.
        agrees_with(&format!("bs(1,{q})"), 150, |word| {
            let (mut shift, mut height) = (BigInt::ZERO, 400);
            for &(generator, sign) in word {
                match generator {
                    0 => shift += BigInt::from(q).pow(height as u32) * sign,
                    _ => height += sign,
                }
            }
            shift == BigInt::ZERO && height == 400
        });
    }
}

#[test]
fn sl2z_is_a_group_of_integer_matrices() {
    agrees_with("sl2z", 20, |word| {
        let product = word.iter().fold([1_i128, 0, 0, 1], |[a, b, c, d], &(generator, sign)| {
            let [e, f, g, h] = [[0, -1, 1, 0], [0, -1, 1, 1]][generator];
            let [e, f, g, h] = if sign > 0 { [e, f, g, h] } else { [h, -f, -g, e] };
            [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h]
        });
        product == [1, 0, 0, 1]
    });
}

#[test]
fn surface_groups_agree_with_dehns_algorithm() {
    for genus in [2, 3] {
        let relator: Word =
            (0..genus).flat_map(|i| [(2 * i, 1), (2 * i + 1, 1), (2 * i, -1), (2 * i + 1, -1)]).collect();
        let rotations: Vec<Vec<(usize, i64)>> = [letters(&relator), letters(&relator.inverse())]
            .iter()
            .flat_map(|r| (0..r.len()).map(|turn| [&r[turn..], &r[..turn]].concat()))
            .collect();
        agrees_with(&format!("surface({genus})"), 12, |word| {
            let (mut word, half) = (word.to_vec(), 2 * genus + 1);
            loop {
                word = letters(&word.into_iter().collect());
                let long_piece = |r: &'_ Vec<_>| {
                    Some((word.windows(half).position(|piece| piece == &r[..half])?, r.clone()))
                };
                let Some((at, r)) = rotations.iter().find_map(long_piece) else { return word.is_empty() };
                word.splice(at..at + half, r[half..].iter().rev().map(|&(x, sign)| (x, -sign)));
            }
        });
    }
}

/// OEIS A229644.
#[test]
fn bs_two_two_has_2396_trivial_words_of_length_eight() {
    let group = group("bs(2,2)");
    let word = |code: usize| {
        (0..8).map(|place| (code >> (2 * place) & 1, [1, -1][code >> (2 * place + 1) & 1])).collect()
    };
    assert_eq!((0..1 << 16).filter(|&code| word_is_trivial(&group, &word(code))).count(), 2396);
}

#[test]
fn higmans_groups_have_the_subgroups_that_they_should() {
    let mut random = Random::new(17);
    for f in [4, 5, 8] {
        let (higman, solitar) = (group(&format!("higman({f})")), group("bs(1,2)"));
        for length in (0..400).map(|round| round % 11) {
            let (word, p): (Word, _) = (random.letters(2, length).into_iter().collect(), random.below(f));
            let image =
                |step: usize| word.syllables().iter().map(|(x, n)| ((p + x * step) % f, n.clone())).collect();
            assert_eq!(word_is_trivial(&higman, &image(1)), word_is_trivial(&solitar, &word));
            assert_eq!(word_is_trivial(&higman, &image(2)), word.syllables().is_empty());
        }
    }
    assert!((1..=3).all(|f| trivial(&group(&format!("higman({f})")), "a1")));
}

#[test]
fn a_conjugate_of_a_generator_takes_a_tower() {
    let mut random = Random::new(19);
    for name in [
        "bs(1,2)",
        "bs(1,3)",
        "baumslag",
        "baumslag(1,3)",
        "higman",
        "higman(6,3)",
        "free(2)",
        "surface(2)",
        "sl2z",
    ] {
        let group = group(name);
        let (count, tower) = (group.generators().len(), group.circuit().tower(50).unwrap());
        for length in (0..600).map(|round| round % 12) {
            let (by, x): (Word, _) =
                (random.letters(count, length).into_iter().collect(), random.below(count));
            let power = group.power(group.evaluate(&conjugate(&letter(x), &by)).unwrap(), &-&tower);
            let expected = group.evaluate(&conjugate(&[(x, -&tower)].into_iter().collect(), &by)).unwrap();
            let power = power.unwrap_or_else(|error| panic!("{name}: {x} by {by:?}: {error}"));
            assert!(group.equal(&power, &expected).unwrap(), "{name}: {x} by {by:?}");
        }
    }
}

#[test]
fn a_disguised_conjugate_of_a_stable_letter_takes_a_tower() {
    for name in ["bs(2,3)", "<a, t, c | t a^2 T = a^3, c^2 = a^5>"] {
        assert!(trivial(&group(name), "(T a^3 t A^3 t)^tower(9) T a^3 t^-tower(9) A^3 t"), "{name}");
        assert!(trivial(&group(name), "(t a^2 T A^2 T)^tower(9) t a^2 t^tower(9) A^2 T"), "{name}");
    }
}

#[test]
fn an_element_that_comes_back_to_itself_crosses_any_run() {
    for (name, x, factor, modulus) in
        [("bs(1,1)", "a", 1, 0), ("bs(2,-2)", "a^2", -1, 0), ("<a, t | a^7, t a T = a^3>", "a", 3, 7)]
    {
        let group = group(name);
        let giants = (0..6).map(|extra| (format!("(6 * tower(9) + {extra})"), extra));
        for (length, turns) in (60..140).map(|length| (length.to_string(), length % 6)).chain(giants) {
            let image =
                if modulus == 0 { i64::pow(factor, turns) } else { i64::pow(factor, turns) % modulus };
            let (left, right) = (format!("t^{length} {x}"), format!("({x})^{image} t^{length}"));
            assert!(trivial(&group, &format!("{left} T^{length} ({x})^{}", -image)), "{name}: {length}");
            assert!(!trivial(&group, &format!("{left} T^{length} ({x})^{}", 1 - image)), "{name}: {length}");
            let form = |text: &str| group.normal_form(&group.parse(text).unwrap()).unwrap();
            assert_eq!(form(&left), form(&right), "{name}: {length}");
        }
    }
}

#[test]
fn long_powers_are_repeated_products() {
    let mut random = Random::new(23);
    for name in GROUPS {
        let group = group(name);
        for length in 1..7 {
            let g = group
                .evaluate(&random.letters(group.generators().len(), length).into_iter().collect())
                .unwrap();
            let repeated = (0..70).fold(group.identity(), |product, _| group.product(&product, &g).unwrap());
            assert!(group.equal(&group.power(g, &70.into()).unwrap(), &repeated).unwrap(), "{name}");
        }
    }
}

/// t = b a b⁻¹ and b a^(1/2) b⁻¹ commute because a and a^(1/2) do, although neither pinches.
#[test]
fn a_conjugate_of_a_half_commutes_with_t_but_is_no_power_of_it() {
    let group = group("baumslag");
    let half = "b t^-tower(99) a^(tower(100) / 2) t^tower(99) B";
    assert!(trivial(&group, &format!("[{half}, t]")));
    assert!(trivial(&group, &format!("({half})^2 T")));
    assert!(!trivial(&group, &format!("[{half}, a]")));
}

#[test]
fn swapping_builds_towers_and_can_be_undefined() {
    let group = Semidirect::new(Circuit::default());
    let a = Term::from(Triple::a_power(Integer::from(1)));
    let mut t = a.clone().swap();
    for n in 0..12 {
        let tower = Term::from(Triple::t_power(Integer::tower(n).unwrap()));
        assert_eq!(group.terms_equal(&t, &tower), Ok(Some(true)));
        assert_eq!(group.terms_equal(&t, &(tower * a.clone())), Ok(Some(false)));
        assert_eq!(group.terms_equal(&(t.clone().inverse() * a.clone()).swap(), &a), Ok(None));
        t = (t.clone() * a.clone() * t.inverse()).swap();
    }
    let parts = group.parts(&group.parse("T^3 a^12 t^5").unwrap()).unwrap();
    assert_eq!(parts, [3, -1, 3].map(Integer::from));
}

#[test]
fn an_element_of_another_family_is_an_error() {
    let (baumslag, higman) = (group("baumslag"), group("higman"));
    assert_eq!(baumslag.is_identity(&higman.identity()), Err(Error::Foreign));
    for group in GROUPS.map(group) {
        let count = group.generators().len();
        assert_eq!(group.generator(count).unwrap_err(), Error::UnknownGenerator(count));
    }
}

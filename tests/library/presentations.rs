//! Scrambled presentations are found, and altered ones are never mistaken.

use britton::{AnyGroup, Budget, Convention, Error, Group, Presentation, Word};

use crate::common::{GROUPS, Random, cases, group, letters, trivial, word_is_trivial};

/// Each old generator as a new one or its inverse.
type Renaming = Vec<(usize, i64)>;

fn rename(word: &[(usize, i64)], renaming: &Renaming) -> Word {
    word.iter().map(|&(x, sign)| (renaming[x].0, sign * renaming[x].1)).collect()
}

fn scramble(group: &AnyGroup, random: &mut Random) -> (Vec<Word>, Renaming) {
    let mut renaming: Renaming = (0..group.generators().len()).map(|x| (x, random.sign())).collect();
    random.shuffle(&mut renaming);
    let mut relators = group.relators().unwrap();
    random.shuffle(&mut relators);
    let mut scramble = |relator: Word| {
        let mut relator = letters(&if random.sign() < 0 { relator.inverse() } else { relator });
        let turn = random.below(relator.len().max(1));
        relator.rotate_left(turn);
        rename(&relator, &renaming)
    };
    (relators.into_iter().map(&mut scramble).collect(), renaming)
}

/// Goes through the text, so that printing and parsing are tested too.
fn recognise(count: usize, relators: &[Word]) -> Result<AnyGroup, Error> {
    let names: Vec<String> = (0..count).map(|x| format!("g{x}")).collect();
    let relators: Vec<String> = relators.iter().map(|word| word.display(&names).to_string()).collect();
    format!("<{} | {}>", names.join(", "), relators.join(", ")).parse()
}

#[test]
fn a_scrambled_presentation_is_the_same_group() {
    let mut random = Random::new(31);
    for name in GROUPS.into_iter().cycle().take(GROUPS.len() * cases(1, 6)) {
        let original = group(name);
        let count = original.generators().len();
        let (relators, renaming) = scramble(&original, &mut random);
        let found = recognise(count, &relators).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert!(relators.iter().all(|relator| word_is_trivial(&found, relator)), "{name}: {relators:?}");
        assert_eq!(found.circuit().base(), original.circuit().base(), "{name}");
        for length in (0..40).map(|round| round % 8) {
            let word = random.letters(count, length);
            let expected = word_is_trivial(&original, &word.iter().copied().collect());
            assert_eq!(word_is_trivial(&found, &rename(&word, &renaming)), expected, "{name}: {word:?}");
        }
    }
}

#[test]
#[ignore = "slow without optimisation"]
fn an_altered_presentation_is_refused_or_answered_for_itself() {
    let (mut random, mut outcomes) = (Random::new(37), [0, 0]);
    let rounds = GROUPS.len() * 2;
    for name in GROUPS.into_iter().cycle().take(rounds) {
        let original = group(name);
        let count = original.generators().len();
        let (mut relators, _) = scramble(&original, &mut random);
        if relators.is_empty() || random.below(2) == 0 {
            let length = 1 + random.below(5);
            relators.push(random.letters(count, length).into_iter().collect());
        } else {
            let mut syllables = relators[0].syllables().to_vec();
            let place = random.below(syllables.len().max(1));
            syllables
                .get_mut(place)
                .into_iter()
                .for_each(|syllable| syllable.1 += *random.pick(&[1, -1, -2]));
            relators[0] = syllables.into_iter().collect();
        }
        match recognise(count, &relators) {
            Ok(found) => {
                outcomes[0] += 1;
                // The relators hold, so the answers are for a quotient. The abelianisation would show
                // most proper ones.
                assert!(
                    relators.iter().all(|relator| word_is_trivial(&found, relator)),
                    "{name}: {relators:?}"
                );
                for length in (0..30).map(|round| round % 7) {
                    let word: Word = random.letters(count, length).into_iter().collect();
                    let survives = [2, 3, 5, 7].iter().any(|&p| survives_modulo(p, count, &relators, &word));
                    assert!(!(survives && word_is_trivial(&found, &word)), "{name}: {relators:?}, {word:?}");
                }
            }
            Err(Error::Located(at)) if matches!(at.cause, Error::Unrecognised(..)) => outcomes[1] += 1,
            Err(other) => panic!("{name}: {other}"),
        }
    }
    assert!(outcomes[0] > rounds / 2 && outcomes[1] > 0, "{outcomes:?}");
}

/// Whether a word is non-zero in the abelianisation modulo p, by Gaussian elimination.
fn survives_modulo(p: i64, count: usize, relators: &[Word], word: &Word) -> bool {
    let mut basis: Vec<(usize, Vec<i64>)> = Vec::new();
    let mut independent = |word: &Word| {
        let mut row = vec![0; count];
        letters(word).into_iter().for_each(|(x, sign)| row[x] += sign);
        for (pivot, known) in &basis {
            row = row
                .iter()
                .zip(known)
                .map(|(own, other)| (own * known[*pivot] - other * row[*pivot]) % p)
                .collect();
        }
        row.iter().position(|entry| entry % p != 0).map(|pivot| basis.push((pivot, row))).is_some()
    };
    relators.iter().for_each(|relator| _ = independent(relator));
    independent(word)
}

#[test]
fn families_are_named_and_run_on_their_best_engine() {
    for (text, family, word) in [
        ("<x, y | Y x y = x^3>", "bs(1,3)", "y^-tower(9) x y^tower(9) x^-tower(10)"),
        ("<p, q | q P Q p q p Q = p^2>", "baumslag(1,2)", "q p^-tower(9) Q p q p^tower(9) Q p^-tower(10)"),
        ("<u, v, w | V u v = u^2, W v w = u>", "baumslag(1,2)", "w u^tower(9) W v^-tower(9)"),
        (
            "<a,b,c,d | A b a = b^2, B c b = c^2, C d c = d^2, D a d = a^2>",
            "higman(4,2)",
            "a^-tower(9) b a^tower(9) b^-tower(10)",
        ),
        ("<a,b,c | b a B = a^2, c b C = b^2, a c A = c^2>", "higman(3,2)", "a"),
        ("<a, b, c, d | Comm(a,b) = Comm(c,d)>", "surface(2)", "A B a b D C d c"),
        ("<u, s | s^2 = u^-3, u^6, s^4>", "sl2z", "[s^2, u]"),
        ("<a, b | a^3 b^2>", "torus(3,2)", "[a^3, b]"),
        ("<x | x^4, x^6>", "cyclic(2)", "x^tower(9)"),
        ("<a, t | t a^2 T = a^3, a^3 t A^2 T>", "bs(2,3)", "t a^4 T a^-6"),
        ("<a, b>", "free(2)", "a^tower(9) b B a^-tower(9)"),
    ] {
        let group = group(text);
        assert_eq!(group.parts()[0].family, family, "{text}");
        assert!(trivial(&group, word), "{text}");
    }
}

#[test]
fn a_thousand_generators_are_recognised() {
    let (relators, _) = scramble(&group("higman(1000)"), &mut Random::new(41));
    assert_eq!(recognise(1000, &relators).unwrap().parts()[0].family, "higman(1000,2)");
}

#[test]
fn presentations_are_read_as_systems_print_them() {
    let read = |text| {
        Presentation::parse(text, Convention::Paper, &Budget::default()).map(|found| found.to_string())
    };
    for text in [
        "<a,b|a^2=b^3>",
        "Finitely presented group < a, b | a^2*b^-3 >",
        "G := Group< a, b | a^2 = b^3 >;",
        "G = ⟨a, b ; a² = b³⟩",
        r"$\langle a, b \mid a^{2}=b^{3} \rangle$",
        r"\left\langle\, a,\ b \;\middle|\; a^2 = b^3 \,\right\rangle",
        "<a, b : a^2 / b^3, >",
        r"$T_{(2,3)} = \langle a, b \mid a^2 = b^3 \rangle.$",
    ] {
        assert_eq!(read(text).as_deref(), Ok("<a, b | a^2*b^-3>"), "{text}");
    }
    assert_eq!(read("<a, b | a^2 = b^3 = 1>").unwrap(), "<a, b | a^2, b^3>");
    assert_eq!(read("<a, b | a^2 = b^3 = b a>").unwrap(), "<a, b | a^2*b^-3, b^3*a^-1*b^-1>");
}

#[test]
#[ignore = "slow without optimisation"]
fn refusals_point_at_the_cause() {
    for (text, column, cause) in [
        ("<z, x, y | z^5, x^2, y^3, (x y)^7, [x, y]^12>", 17, "coset enumeration did not end"),
        (
            "<a, b, c, d, e, f | aba = bab, bcb = cbc, cac = aca, [a, d]^3, [d, e] = f^2, [e f, a b c]^2, d^f = d^2 e>",
            21,
            "maps onto Z",
        ),
        ("<a, a | >", 2, "two generators"),
        ("<a, b | a c>", 11, "unknown name `c`"),
        ("<a, b | a = >", 12, "a relation is"),
        ("<a | a^2", 9, "ends with"),
        ("Z * <a | a^2>", 1, "text before"),
    ] {
        let Err(Error::Located(at)) = text.parse::<AnyGroup>() else { panic!("{text}") };
        assert!(at.column == column && at.cause.to_string().contains(cause), "{text}: {at}");
    }
}

#[test]
fn a_presentation_that_is_not_stated_is_not_known() {
    /// Z/2, with its relators left at the default.
    struct Silent;

    impl Group for Silent {
        type Element = bool;

        fn generators(&self) -> Vec<String> {
            vec!["x".into()]
        }

        fn generator(&self, _: usize) -> Result<bool, Error> {
            Ok(true)
        }

        fn identity(&self) -> bool {
            false
        }

        fn multiply(&self, g: &mut bool, h: bool) -> Result<(), Error> {
            *g ^= h;
            Ok(())
        }

        fn invert(&self, _: &mut bool) -> Result<(), Error> {
            Ok(())
        }

        fn is_identity(&self, g: &bool) -> Result<bool, Error> {
            Ok(!g)
        }
    }

    let product = britton::FreeProduct::new([Silent, Silent]).unwrap();
    assert!(Presentation::of(&Silent).unwrap_err().is_no_method());
    assert!(Presentation::of(&product).unwrap_err().is_no_method());
    let line = group("free(1)");
    let image = vec![line.generator(0).unwrap()];
    assert!(britton::Homomorphism::from_group(&Silent, &line, image).unwrap_err().is_no_method());
    assert_eq!(Presentation::of(&group("free(2)")).unwrap().to_string(), "<x1, x2 | >");
}

#[test]
fn a_homomorphism_from_a_group_needs_only_its_standard_generators() -> Result<(), Box<dyn std::error::Error>>
{
    use britton::{Homomorphism, Parse};
    let baumslag = group("baumslag");
    let images = |texts: &[&str]| texts.iter().map(|text| baumslag.parse(text).unwrap()).collect();
    let inner = Homomorphism::from_group(&baumslag, &baumslag, images(&["b a B", "b"]))??;
    assert!(baumslag.equal(&inner.apply(&Word::from([(2, 1)]))?, &baumslag.parse("b t B")?)?);
    let failed = Homomorphism::from_group(&baumslag, &baumslag, images(&["a^2", "b"]))?.unwrap_err();
    assert!(failed.to_string().contains("index 0"));
    assert!(matches!(Homomorphism::from_group(&baumslag, &baumslag, images(&["a"])), Err(Error::Invalid(_))));
    Ok(())
}

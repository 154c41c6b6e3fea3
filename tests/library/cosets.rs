//! The methods that use only the relators of a group: coset enumeration, short products and finite quotients.

use britton::{
    AnyElement, AnyGroup, Budget, Circuit, Group, HnnExtension, Integer, Limit, NormalForms, Order, Parse,
    Result, Spell, Subgroup, Subgroups, Syllables, Word,
};

use crate::common::{Random, group, letters, trivial};

/// A group that tells its relators and solves its word problem, but keeps its other methods to itself.
#[derive(Debug)]
struct Bare(AnyGroup);

impl Group for Bare {
    type Element = AnyElement;

    fn generators(&self) -> Vec<String> {
        self.0.generators()
    }

    fn relators(&self) -> Result<Vec<Word>> {
        // With one more relator, no method for one-relator groups applies.
        let relators = self.0.relators()?;
        Ok([&relators[..], &relators[..relators.len().min(1)]].concat())
    }

    fn circuit(&self) -> &Circuit {
        self.0.circuit()
    }

    fn generator(&self, index: usize) -> Result<AnyElement> {
        self.0.generator(index)
    }

    fn identity(&self) -> AnyElement {
        self.0.identity()
    }

    fn multiply(&self, g: &mut AnyElement, h: AnyElement) -> Result<()> {
        self.0.multiply(g, h)
    }

    fn invert(&self, g: &mut AnyElement) -> Result<()> {
        self.0.invert(g)
    }

    fn power(&self, g: AnyElement, exponent: &Integer) -> Result<AnyElement> {
        self.0.power(g, exponent)
    }

    fn is_identity(&self, g: &AnyElement) -> Result<bool> {
        self.0.is_identity(g)
    }
}

impl Spell for Bare {
    fn spell(&self, g: &AnyElement, out: &mut Syllables) -> Result<()> {
        self.0.spell(g, out)
    }
}

impl NormalForms for Bare {
    fn normalize(&self, g: &mut AnyElement) -> Result<()> {
        self.0.normalize(g)
    }
}

impl Subgroups for Bare {}

fn bare(text: &str) -> AnyGroup {
    AnyGroup::new(Bare(group(text))).unwrap()
}

fn finite(order: usize) -> Order {
    Order::Finite(order.into())
}

fn random_word(random: &mut Random, rank: usize, most_letters: usize) -> Word {
    let length = 1 + random.below(most_letters);
    Word::new(random.letters(rank, length))
}

/// Whether g is a member, or `None` if that is left open. A witness is multiplied out.
#[track_caller]
fn ask(group: &AnyGroup, subgroup: &Subgroup<AnyElement>, g: &AnyElement) -> Option<bool> {
    match subgroup.express(g) {
        Ok(Some(word)) => {
            assert!(group.equal(&subgroup.evaluate(group, &word).unwrap(), g).unwrap());
            Some(true)
        }
        Ok(None) => Some(false),
        Err(error) if error.is_no_method() => None,
        Err(error) => panic!("{error}"),
    }
}

/// One permutation for each generator.
struct Action(Vec<Vec<usize>>);

impl Action {
    /// Draws permutations until they satisfy the relators and move the point 0 to every other.
    fn random(random: &mut Random, rank: usize, relators: &[Word], degree: usize) -> Self {
        for _ in 0..1_000_000 {
            let mut action = Self(vec![(0..degree).collect(); rank]);
            action.0.iter_mut().for_each(|images| random.shuffle(images));
            let holds = |relator| (0..degree).all(|point| action.image(point, relator) == point);
            if relators.iter().all(holds) && action.transversal().len() == degree {
                return action;
            }
        }
        panic!("no action of degree {degree} was drawn");
    }

    fn image(&self, mut point: usize, word: &Word) -> usize {
        for (generator, sign) in letters(word) {
            let images = &self.0[generator];
            point = if sign > 0 { images[point] } else { images.iter().position(|&x| x == point).unwrap() };
        }
        point
    }

    /// Each point of the orbit of 0, with a word that leads there.
    fn transversal(&self) -> Vec<(usize, Word)> {
        let (mut reached, mut next) = (vec![(0, Word::default())], 0);
        while let Some((point, word)) = reached.get(next).cloned() {
            for (generator, images) in self.0.iter().enumerate() {
                if reached.iter().all(|known| known.0 != images[point]) {
                    reached.push((images[point], word.clone().then(&Word::from([(generator, 1)]))));
                }
            }
            next += 1;
        }
        reached
    }

    /// Schreier's generators of the stabiliser of 0, after a few Nielsen moves.
    fn stabiliser(&self, random: &mut Random) -> Vec<Word> {
        let (transversal, mut generators) = (self.transversal(), Vec::new());
        for (point, word) in &transversal {
            for (generator, images) in self.0.iter().enumerate() {
                let back = transversal.iter().find(|known| known.0 == images[*point]).unwrap().1.inverse();
                generators.push(word.clone().then(&Word::from([(generator, 1)])).then(&back));
            }
        }
        for _ in 0..4 {
            random.shuffle(&mut generators);
            generators[0] = generators[0].clone().then(&generators[1]);
        }
        generators
    }
}

#[test]
fn the_stabiliser_of_a_point_is_decided_as_the_action_says() {
    let mut random = Random::new(1);
    for (text, degree) in [
        ("free(2)", 7),
        ("psl2z", 4),
        ("bs(2,3)", 5),
        ("<a, b | a b a B>", 4),
        ("<a, b | aaabABBAb>", 5),
        ("<a, b, c | a b a = b a b, [a, c]>", 3),
        ("surface(2)", 4),
    ] {
        let group = bare(text);
        let (rank, relators) = (group.rank(), group.relators().unwrap());
        let action = Action::random(&mut random, rank, &relators, degree);
        let subgroup = group.subgroup_of(&action.stabiliser(&mut random)).unwrap();
        assert_eq!(subgroup.index(), Ok(finite(degree)), "{text}");
        for relator in subgroup.relators().unwrap() {
            assert!(group.is_identity(&subgroup.evaluate(&group, &relator).unwrap()).unwrap(), "{text}");
        }
        for _ in 0..30 {
            let words = [random_word(&mut random, rank, 8), random_word(&mut random, rank, 8)];
            let [g, u] = words.each_ref().map(|word| group.evaluate(word).unwrap());
            assert_eq!(ask(&group, &subgroup, &g), Some(action.image(0, &words[0]) == 0), "{text}");

            let chosen = [&g, &u].map(|g| subgroup.representative(g).unwrap());
            let points = words.each_ref().map(|word| action.image(0, &word.inverse()));
            assert_eq!(action.image(points[0], &group.word(&chosen[0]).unwrap()), 0, "{text}");
            assert_eq!(group.equal(&chosen[0], &chosen[1]).unwrap(), points[0] == points[1], "{text}");

            let small = |n: &Integer| i64::try_from(n).unwrap();
            let found =
                subgroup.exponents(&g, &u).unwrap().map(|all| (small(&all.first), small(&all.period)));
            let mut point = action.image(0, &words[0]);
            for n in 0..2 * degree as i64 {
                assert_eq!(
                    found.is_some_and(|(first, period)| (n - first) % period == 0),
                    point == 0,
                    "{text}"
                );
                point = action.image(point, &words[1]);
            }
        }
    }
}

/// A missing relator would let the presentation of a subgroup define a larger group.
#[test]
fn the_relators_of_a_subgroup_define_a_group_of_its_order() {
    let mut random = Random::new(2);
    for (text, order) in [
        ("<a, b | a^2, b^3, (a b)^4>", 24),
        ("<a, b | a^3 = b^5 = (a b)^2>", 120),
        ("<a, b | a^2, b^3, (a b)^7, [a, b]^4>", 168),
        ("<a, b, c | a^2, b^2, c^2, (a b)^4, (b c)^3, (a c)^2>", 48),
    ] {
        let (listed, group) = (group(text), bare(text));
        for _ in 0..8 {
            let words = [(); 2].map(|()| random_word(&mut random, group.rank(), 6));
            let subgroup = group.subgroup_of(&words).unwrap();
            let index = listed.subgroup_of(&words).unwrap().index().unwrap();
            assert_eq!(subgroup.index().unwrap(), index, "{text}: {words:?}");

            let names = vec!["x".to_owned(), "y".to_owned()];
            let presented =
                AnyGroup::from_presentation(names, subgroup.relators().unwrap(), &Budget::default());
            let Order::Finite(index) = index else { panic!("{text} is finite") };
            let expected = finite(order / i64::try_from(&index).unwrap() as usize);
            assert_eq!(presented.unwrap().subgroup(&[]).unwrap().index(), Ok(expected), "{text}: {words:?}");
        }
    }
}

#[test]
fn towers_go_round_the_cycles_of_the_cosets() {
    let group = bare("bs(1,2)");
    let subgroup = group.subgroup_of(&["a^3", "t"]).unwrap();
    // An even power of 2 leaves the remainder 1 modulo 3.
    for (text, is_member) in [("a^(tower(9) - 1)", true), ("a^tower(9)", false), ("t^tower(9) a^-3", true)] {
        assert_eq!(subgroup.contains(&group.parse(text).unwrap()), Ok(is_member), "{text}");
    }
    assert_eq!(ask(&group, &subgroup, &group.parse("a^(-3 * tower(9))").unwrap()), Some(true));
}

/// In the group of the figure eight knot, the normal forms of these words have more than 2⁴⁰ letters.
#[test]
fn a_word_need_not_be_written_out() {
    let group = group("<a, b | aaabABBAb>");
    // The kernel of the map onto Z/2 that kills a.
    let even = group.subgroup_of(&["a", "b a B", "b^2"]).unwrap();
    assert_eq!(even.index(), Ok(finite(2)));
    assert_eq!(even.contains(&group.parse("b^40 a b^-40 a b^2").unwrap()), Ok(true));
    assert_eq!(even.contains(&group.parse("b^40 a b^-40 a b").unwrap()), Ok(false));
}

#[test]
fn a_subgroup_of_finite_index_can_be_an_edge() {
    let klein = bare("<a, b | b a B = A>");
    // Both subgroups are Z², so the generators may be exchanged. With b in place of b² they do not commute.
    let extension = HnnExtension::along(klein.clone(), "s", [("a", "b^2"), ("b^2", "a")]).unwrap();
    assert!(trivial(&extension, "s b a^3 b S A b^6"));
    assert!(!trivial(&extension, "s b S s b S b^2"));
    let refusal = HnnExtension::along(klein, "s", [("a", "a^3"), ("b^2", "b")]).unwrap_err();
    assert!(matches!(refusal, britton::Error::NotIsomorphism(_)), "{refusal}");
}

#[test]
fn an_index_is_finite_or_infinite_or_left_open() {
    let index = |group: &AnyGroup, words: &[&str]| group.subgroup_of(words).unwrap().index();
    assert_eq!(index(&group("baumslag"), &["a", "t"]), Ok(Order::Infinite));
    assert_eq!(index(&group("baumslag"), &["a^tower(9)", "t"]), Ok(Order::Infinite));
    assert_eq!(index(&group("psl2z"), &["(s u)^2", "(s U)^2"]), Ok(finite(6)));
    assert!(index(&bare("psl2z"), &["(s u)^3", "(s U)^3"]).unwrap_err().is_no_method());

    // The cosets of ⟨x^n, y^n⟩ in Z² are too many at first.
    let plane = bare("<x, y | [x, y]>");
    assert!(index(&plane, &["x^330", "y^330"]).unwrap_err().is_no_method());
    plane.circuit().budget().set_search(8);
    assert_eq!(index(&plane, &["x^330", "y^330"]), Ok(finite(330 * 330)));
    plane.circuit().budget().cancel();
    assert_eq!(plane.subgroup_of(&["x^330", "y^330"]).unwrap_err().limit(), Some(Limit::Cancelled));
}

#[test]
fn what_is_proved_of_membership_agrees_with_stallings_folding() {
    let (free, group, mut random) = (group("free(2)"), bare("free(2)"), Random::new(3));
    let mut refuted = 0;
    for _ in 0..10 {
        // These lie in the commutator subgroup, and so have infinite index.
        let words = [(); 2].map(|()| {
            let [u, v] = [(); 2].map(|()| random_word(&mut random, 2, 3));
            u.clone().then(&v).then(&u.inverse()).then(&v.inverse())
        });
        let (folded, subgroup) = (free.subgroup_of(&words).unwrap(), group.subgroup_of(&words).unwrap());
        for length in [1, 5, 30] {
            let member = subgroup.evaluate(&group, &Word::new(random.letters(2, length))).unwrap();
            assert_eq!(ask(&group, &subgroup, &member), Some(true), "{words:?}");
        }
        for _ in 0..4 {
            let c = random_word(&mut random, 2, 4);
            let word = c.clone().then(&words[0]).then(&c.inverse());
            let answer = ask(&group, &subgroup, &group.evaluate(&word).unwrap());
            let truth = folded.contains(&free.evaluate(&word).unwrap()).unwrap();
            assert!(answer.is_none_or(|answer| answer == truth), "{word:?} in {words:?}");
            refuted += usize::from(answer == Some(false));
        }
    }
    assert!(refuted >= 20, "{refuted}");
}

/// Higman's group has no finite quotients, so every image there is 1.
#[test]
fn an_image_of_one_proves_nothing() {
    let higman = group("higman");
    let subgroup = higman.subgroup_of(&["a1 a2", "a3 a4"]).unwrap();
    for (text, answer) in [("a3 a4", Some(true)), ("a1 a2 A4 A3 (a1 a2)^2", Some(true)), ("a1", None)] {
        assert_eq!(ask(&higman, &subgroup, &higman.parse(text).unwrap()), answer, "{text}");
    }
    assert!(subgroup.relators().unwrap_err().is_no_method());
    assert!(subgroup.representative(&higman.identity()).unwrap_err().is_no_method());
    let edge = [("a1 a2", "a1 a2"), ("a3 a4", "a3 a4")];
    assert!(HnnExtension::along(higman, "s", edge).unwrap_err().is_no_method());
}

#[test]
fn what_quotients_prove_of_conjugacy_agrees_with_collins_lemma() {
    let (mut random, mut refuted) = (Random::new(4), 0);
    for text in ["free(2)", "sl2z", "torus(2,3)"] {
        let (decided, group) = (group(text), bare(text));
        for _ in 0..12 {
            // The abelianisation cannot tell a word from one with the same letters.
            let mut spelling = random.letters(2, 12);
            let u = Word::new(spelling.clone());
            random.shuffle(&mut spelling);
            let v = Word::new(spelling);
            let are_conjugate = |group: &AnyGroup| {
                Ok::<_, britton::Error>(
                    group.conjugator(&group.evaluate(&u)?, &group.evaluate(&v)?)?.is_some(),
                )
            };
            match are_conjugate(&group) {
                Ok(answer) => {
                    assert_eq!(Ok(answer), are_conjugate(&decided), "{text}: {u:?} and {v:?}");
                    refuted += usize::from(!answer);
                }
                Err(error) => assert!(error.is_no_method(), "{error}"),
            }
        }
    }
    assert!(refuted >= 8, "{refuted}");
}

/// An element and its inverse always have one cycle type, so the second pair needs the classes of the image.
#[test]
fn quotients_of_order_168_and_21_keep_classes_apart() {
    for (text, g, h) in
        [("<x, y | xYXyxYxyXY>", "yXYxxYXy", "YxyXXyxY"), ("<a, b, t | T a t = a b, T b t = b a>", "a", "A")]
    {
        let group = group(text);
        // The second time, the quotients are known already.
        for _ in 0..2 {
            assert!(group.conjugator(&group.parse(g).unwrap(), &group.parse(h).unwrap()).unwrap().is_none());
        }
    }
}

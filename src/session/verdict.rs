//! Yes and no, as each question says them.

use std::fmt;

/// The answer to a question of yes or no. It prints as the command line does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The word is the identity.
    Trivial,
    /// The word is not the identity.
    Nontrivial,
    /// The two words are one element.
    Equal,
    /// The two words are different elements.
    NotEqual,
    /// The two words are conjugate.
    Conjugate,
    /// The two words are not conjugate.
    NotConjugate,
    /// The word lies in the subgroup.
    Member,
    /// The word does not lie in the subgroup.
    NotMember,
    /// The images of the generators define a homomorphism.
    Homomorphism,
    /// Some relator does not go to the identity.
    NotHomomorphism,
}

impl Verdict {
    /// The verdict in words, like `trivial` or `not equal`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Trivial => "trivial",
            Self::Nontrivial => "nontrivial",
            Self::Equal => "equal",
            Self::NotEqual => "not equal",
            Self::Conjugate => "conjugate",
            Self::NotConjugate => "not conjugate",
            Self::Member => "member",
            Self::NotMember => "not member",
            Self::Homomorphism => "homomorphism",
            Self::NotHomomorphism => "not a homomorphism",
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

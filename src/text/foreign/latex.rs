//! LaTeX beyond the little that the lexer knows: Greek letters, fonts, sizes and environments.

use super::translation::{Rewrite, Translation};
use crate::text::scan::cutting::{inside, trim};
use crate::text::scan::layout::command;

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ vartheta θ \
    iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ varrho ρ sigma σ tau τ upsilon υ phi φ varphi φ \
    chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω \
    ell ℓ";
/// Commands that change only the look of what follows.
const LAYOUT: &str = "big Big bigg Bigg Bigl Bigr biggl biggr Biggl Biggr bigm Bigm biggm Biggm \
    displaystyle textstyle nonumber notag enspace thinspace medspace thickspace allowbreak";
/// Commands that change only the look of their argument.
const FONTS: &str = "mathrm mathbf mathit mathsf mathtt boldsymbol bm text textrm textit mbox operatorname";
/// Commands whose argument is no part of the formula.
const ASIDES: &str = "begin end label tag hspace";

fn is_among(names: &str, name: &str) -> bool {
    names.split_whitespace().any(|known| known == name)
}

fn greek(name: &str) -> Option<&'static str> {
    GREEK.split_whitespace().skip_while(|&known| known != name).nth(1).filter(|_| name.is_ascii())
}

fn symbol(name: &str) -> Option<&'static str> {
    Some(match name {
        "lt" => "<",
        "gt" => ">",
        "lbrack" => "[",
        "rbrack" => "]",
        "{" | "lbrace" => "{",
        "}" | "rbrace" => "}",
        "lvert" | "rvert" => "|",
        "colon" => ":",
        "ast" => "*",
        "prime" => "'",
        _ => return None,
    })
}

/// The length of `{...}` at the start of a text, if it holds no further braces.
fn argument(text: &str) -> Option<usize> {
    let inner = text.strip_prefix('{')?;
    let end = inner.find(['{', '}'])?;
    inner[end..].starts_with('}').then_some(end + 2)
}

/// Whether a text shows that it is LaTeX.
pub fn is_latex(text: &str) -> bool {
    ["$", "\\", "^{", "_{"].iter().any(|mark| text.contains(mark))
}

/// Translates the commands, and takes a formula out of the sentence around it.
pub fn translate(translation: &mut Translation) {
    translation.edit(outer_braces);
    translation.edit(commands);
    translation.edit(final_punctuation);
}

/// A formula that is copied from a web page often comes as `{\displaystyle ...}`.
fn outer_braces(rewrite: &mut Rewrite) {
    let text = rewrite.old;
    if let Some(inner) = inside(text, trim(text, 0..text.len()), "{}")
        && ["\\displaystyle", "\\textstyle"].iter().any(|style| text[inner.clone()].starts_with(style))
    {
        rewrite.replace(inner.start - 1..inner.start, " ");
        rewrite.replace(inner.end..inner.end + 1, " ");
    }
}

/// The full stop or the comma after a formula. An ellipsis is none.
fn final_punctuation(rewrite: &mut Rewrite) {
    let end = trim(rewrite.old, 0..rewrite.old.len()).end;
    if let Some(before) = rewrite.old[..end].strip_suffix(['.', ','])
        && !before.trim_end().ends_with(['.', ',', '\\'])
    {
        rewrite.replace(end - 1..end, " ");
    }
}

/// Whether the text after the end of a row goes on with the same equation, or is no row at all.
fn continues_row(rest: &str) -> bool {
    let rest = rest.trim_start().trim_start_matches(['&', ' ']);
    rest.starts_with('=') || rest.starts_with("\\end{")
}

fn commands(rewrite: &mut Rewrite) {
    let (text, mut at) = (rewrite.old, 0);
    while let Some(found) = text[at..].find(['\\', '&']) {
        let start = at + found;
        let Some(command) = command(&text[start..]) else {
            at = start + 1;
            rewrite.replace(start..at, " ");
            continue;
        };
        at = start + command.len();
        let (name, rest) = (&command[1..], &text[at..]);
        if let Some(letter) = greek(name) {
            // The spaces that end a command do not part a letter from its index.
            if rest.trim_start_matches(' ').starts_with('_') {
                at = text.len() - rest.trim_start_matches(' ').len();
            }
            rewrite.replace(start..at, letter);
        } else if let Some(symbol) = symbol(name) {
            rewrite.replace(start..at, symbol);
        } else if is_among(LAYOUT, name) || (name == "\\" && continues_row(rest)) {
            rewrite.replace(start..at, " ");
        } else if let Some(length) = argument(rest).filter(|_| is_among(ASIDES, name)) {
            at += length;
            rewrite.replace(start..at, " ");
        } else if let Some(length) = argument(rest).filter(|_| name == "mathrel") {
            at += length;
            rewrite.replace(start..at, &format!(" {} ", &rest[1..length - 1]));
        } else if let Some(length) = argument(rest).filter(|_| is_among(FONTS, name)) {
            let inner = &rest[1..length - 1];
            let inner = inner.strip_prefix('\\').and_then(greek).unwrap_or(inner);
            if inner.trim() == "and" {
                rewrite.replace(start..at + length, ",");
            } else if text[..start].trim_end().ends_with('^') || !inner.starts_with(char::is_alphabetic) {
                // The braces hold an exponent together, and keep a digit from joining the one before.
                rewrite.replace(start..at + length, &format!("{{{inner}}}"));
            } else {
                rewrite.replace(start..at + length, inner);
            }
            at += length;
        }
    }
}

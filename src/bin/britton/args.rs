//! The arguments.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use britton::{Budget, Convention, Options};
use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;

/// Word problems in HNN extensions and amalgamated products, on power circuits.
#[derive(Debug, Parser)]
#[command(name = "britton", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

const EXAMPLES: &str = "\
Examples:
  britton solve -g baumslag 't^tower(99) a t^-tower(99) = a^tower(100)'
  britton normal -g '<x, y | x^2 = y^3>' 'y^4 x^-1'
  britton conjugate -g baumslag --witness 'a ~ t^2'
  britton size -g '<a, b | a^2, b^3, (a b)^5>'
  britton calc '2^tower(50) - 1 > tower(50)'

Exit code: 0 if all was answered, 2 after any `error` or bad usage, else 3 after any `limit` or `unknown`.";

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Decide whether a word is trivial, or `U = V` holds
    Solve {
        #[command(flatten)]
        words: InGroup,
        /// Show each pinch, and why what is left is nontrivial
        #[arg(long)]
        explain: bool,
    },
    /// Print a Britton-reduced word for the same element
    Reduce(InGroup),
    /// Print the normal form, which is the same text exactly for equal elements
    Normal(InGroup),
    /// Decide whether the two words of `U, V` or `U ~ V` are conjugate
    Conjugate {
        #[command(flatten)]
        words: InGroup,
        /// Add a word C with C U C^-1 = V
        #[arg(long)]
        witness: bool,
    },
    /// Print the order of an element
    Order(InGroup),
    /// Decide whether a word lies in a subgroup
    Member {
        #[command(flatten)]
        words: InGroup,
        /// The generators of the subgroup, separated by commas
        #[arg(long, value_name = "WORDS")]
        subgroup: String,
        /// Add the word in h1, h2, ..., the generators of the subgroup
        #[arg(long)]
        witness: bool,
    },
    /// Decide whether `x -> U, y -> V` defines a homomorphism into the group
    Hom {
        /// The source: any name or presentation, also one that -g refuses
        #[arg(long, value_name = "GROUP")]
        from: String,
        #[command(flatten)]
        words: InGroup,
        /// Add a relator that fails
        #[arg(long)]
        witness: bool,
    },
    /// Print the order of the group, for any name or presentation
    Size(OfGroup),
    /// Print the index of a subgroup
    Index {
        #[command(flatten)]
        of: OfGroup,
        /// The generators of the subgroup, separated by commas
        #[arg(long, value_name = "WORDS")]
        subgroup: String,
        /// Draw the folded graph of the subgroup for Graphviz instead
        #[arg(long)]
        dot: bool,
    },
    /// Print the abelianisation, for any name or presentation
    #[command(visible_alias = "abelianize")]
    Abelianise(OfGroup),
    /// Evaluate or compare integers
    Calc {
        /// The base of the power circuit, and of tower(n)
        #[arg(long, default_value_t = 2, value_name = "Q")]
        base: u64,
        #[command(flatten)]
        input: Input,
    },
    /// Evaluate or compare terms of BS(1,2), as pairs (r, m), with swapping
    Swap(Input),
    /// Draw the circuit of an integer or, with -g, of a reduced word, for Graphviz
    Dot {
        #[command(flatten)]
        group: GivenGroup,
        /// The base of the power circuit, and of tower(n)
        #[arg(long, default_value_t = 2, value_name = "Q", conflicts_with_all = ["group", "group_file"])]
        base: u64,
        /// Draw the integer's ternary tree instead
        #[arg(long, conflicts_with_all = ["group", "group_file"])]
        tree: bool,
        #[command(flatten)]
        reading: Reading,
        #[command(flatten)]
        input: Input,
    },
    /// Tell whether a dag is a power circuit, and the values of its markings
    Circuit {
        /// A DOT file; standard input if absent or `-`
        #[arg(value_name = "FILE.dot", value_parser = path())]
        path: Option<PathBuf>,
        /// The same, as the other commands take it
        #[arg(short, long, conflicts_with = "path", value_parser = path())]
        file: Option<PathBuf>,
        /// Print the reduced circuit as DOT
        #[arg(long)]
        reduce: bool,
    },
    /// Count the elements of the spheres of radius 0 to N
    Growth(Growth),
    /// List the known groups or, with -g, tell step by step what was found in a presentation
    Groups {
        /// Draw the graph of groups for Graphviz instead
        #[arg(long)]
        dot: bool,
        #[command(flatten)]
        group: GivenGroup,
        #[command(flatten)]
        reading: Reading,
    },
    /// Print a file for GAP's `Read`, after which `UseBritton(G)` has britton answer GAP's questions
    Gap {
        /// Answer the questions that this file asks
        #[arg(long, hide = true)]
        serve: bool,
    },
    /// Print a script that lets a shell complete commands and flags
    Completions {
        /// The shell that will read the script
        shell: Shell,
    },
    /// Print the man page, for `man -l -` or for a directory of man pages
    Man,
}

#[derive(Debug, Args)]
pub struct GivenGroup {
    /// A group's name (see `britton groups`), or a presentation like '<a, b | a^2 = b^3>'
    #[arg(short, long)]
    pub group: Option<String>,
    /// Read the group's name or presentation from a file
    #[arg(long, conflicts_with = "group", value_name = "FILE", value_parser = path())]
    pub group_file: Option<PathBuf>,
}

/// For the commands that cannot do without a [`GivenGroup`].
fn needs_group() -> ArgGroup {
    ArgGroup::new("given").args(["group", "group_file"]).required(true)
}

#[derive(Debug, Args)]
#[command(group = needs_group())]
pub struct InGroup {
    #[command(flatten)]
    pub group: GivenGroup,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Debug, Args)]
#[command(group = needs_group())]
pub struct OfGroup {
    #[command(flatten)]
    pub group: GivenGroup,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Debug, Args)]
#[command(group = needs_group())]
pub struct Growth {
    #[command(flatten)]
    pub group: GivenGroup,
    /// The last radius
    #[arg(long, value_name = "N")]
    pub radius: usize,
    /// Words to use as generators: several arguments, or separated by commas
    #[arg(long, num_args = 1.., value_name = "WORDS")]
    pub generators: Vec<String>,
    /// Draw the ball as a Cayley graph for Graphviz instead
    #[arg(long)]
    pub dot: bool,
    /// List the elements of each sphere as shortest words instead
    #[arg(long, conflicts_with = "dot")]
    pub words: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Debug, Args)]
pub struct Input {
    /// Statements; without any, they come from the file, from standard input, or from a prompt
    #[arg(value_name = "INPUT")]
    pub statements: Vec<String>,
    /// Read statements from a file (`-` for standard input)
    #[arg(short, long, conflicts_with = "statements", value_parser = path())]
    pub file: Option<PathBuf>,
    /// Show no prompt at a terminal, and read it like a pipe; for programs that connect through one
    #[arg(long)]
    pub no_prompt: bool,
}

#[derive(Clone, Copy, Debug, Default, Args)]
pub struct Reading {
    /// What `x^y` and `[x,y]` mean; by default as in the paper, with a note where it matters
    #[arg(long, value_enum, ignore_case = true)]
    pub convention: Option<ConventionName>,
    /// Read words as lists of generator numbers, like `[1, 2, -1]`
    #[arg(long)]
    pub tietze: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum ConventionName {
    #[value(help = "x^y is y x y^-1, and [x,y] is x y x^-1 y^-1")]
    Paper,
    #[value(help = "x^y is y^-1 x y, and [x,y] is x^-1 y^-1 x y")]
    Gap,
}

impl Command {
    /// How the command reads words.
    pub fn reading(&self) -> Reading {
        match self {
            Self::Solve { words: InGroup { reading, .. }, .. }
            | Self::Conjugate { words: InGroup { reading, .. }, .. }
            | Self::Member { words: InGroup { reading, .. }, .. }
            | Self::Hom { words: InGroup { reading, .. }, .. }
            | Self::Order(InGroup { reading, .. })
            | Self::Reduce(InGroup { reading, .. })
            | Self::Normal(InGroup { reading, .. })
            | Self::Size(OfGroup { reading, .. })
            | Self::Index { of: OfGroup { reading, .. }, .. }
            | Self::Abelianise(OfGroup { reading, .. })
            | Self::Growth(Growth { reading, .. })
            | Self::Dot { reading, .. }
            | Self::Groups { reading, .. } => *reading,
            Self::Calc { .. }
            | Self::Swap(_)
            | Self::Circuit { .. }
            | Self::Gap { .. }
            | Self::Completions { .. }
            | Self::Man => Reading::default(),
        }
    }

    /// Whether answers come with their reasons.
    pub fn wants_witness(&self) -> bool {
        matches!(
            self,
            Self::Conjugate { witness: true, .. }
                | Self::Member { witness: true, .. }
                | Self::Hom { witness: true, .. }
        )
    }
}

impl Reading {
    pub fn options(self, common: &Common) -> Options {
        let mut options = Options::default();
        options.strict = common.strict;
        options.tietze = self.tietze;
        options.read_ahead = common.threads() > 1;
        if self.convention == Some(ConventionName::Gap) {
            options.convention = Convention::Gap;
        }
        options
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output and limits")]
pub struct Common {
    /// Print JSON Lines
    #[arg(long, global = true)]
    pub json: bool,
    /// Make an error of each warning that input has a second likely reading
    #[arg(long, global = true)]
    pub strict: bool,
    /// The memory budget, like 500M or 8GiB
    #[arg(long, global = true, default_value = "2GiB", value_parser = bytes, value_name = "SIZE")]
    pub max_memory: usize,
    /// The time allowed for finding the group, and for each statement, like 2.5, 100ms or 5m; by default no limit
    #[arg(long, global = true, value_parser = duration, value_name = "SECONDS")]
    pub timeout: Option<Duration>,
    /// Search N times as long for the structure of a presentation
    #[arg(long, global = true, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..), value_name = "N")]
    pub search: u32,
    /// Threads for a batch, or for growth; by default one for each core
    #[arg(short, long, global = true, value_parser = clap::value_parser!(u16).range(1..=1024), value_name = "N")]
    pub jobs: Option<u16>,
}

impl Common {
    /// As many as were asked for, if the machine and the memory budget have room for them.
    pub fn threads(&self) -> usize {
        const MOST_FOR_A_CORE: usize = 8;
        const LEAST_MEMORY: usize = 1 << 20;
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        self.jobs
            .map_or(cores, usize::from)
            .min(MOST_FOR_A_CORE * cores)
            .min(self.max_memory / LEAST_MEMORY)
            .max(1)
    }

    pub fn budget(&self) -> Budget {
        let budget = Budget::with_gauge(self.max_memory, crate::memory::gauge);
        budget.set_timeout(self.timeout);
        budget.set_search(self.search);
        budget
    }
}

/// A positive number and its unit, in lower case.
fn quantity(text: &str) -> Option<(f64, String)> {
    let number = text.trim_end().trim_end_matches(char::is_alphabetic);
    let value = number.trim().parse().ok().filter(|&value: &f64| value > 0.0)?;
    Some((value, text[number.len()..].trim().to_lowercase()))
}

fn bytes(text: &str) -> Result<usize, &'static str> {
    let size = |(value, unit): (f64, String)| {
        let (prefix, suffix) = unit.split_at_checked(usize::from(!matches!(&*unit, "" | "b")))?;
        let step: f64 = match suffix {
            "b" => 1000.0,
            "" | "i" | "ib" => 1024.0,
            _ => return None,
        };
        Some(
            (value * step.powi(["", "k", "m", "g", "t"].iter().position(|known| *known == prefix)? as i32))
                as usize,
        )
    };
    quantity(text).and_then(size).ok_or("expected a positive size, like 500M, 8GiB or 1000000")
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = |(value, unit): (f64, String)| match &*unit {
        "ms" => Some(value / 1000.0),
        "" | "s" => Some(value),
        "m" | "min" => Some(value * 60.0),
        "h" => Some(value * 3600.0),
        _ => None,
    };
    let seconds =
        quantity(text).and_then(seconds).ok_or("expected a positive time, like 2.5, 100ms or 5m")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// An argument without the space that [`parse`] puts before a minus sign.
pub fn unprotected(argument: &str) -> &str {
    argument.strip_prefix(' ').filter(|rest| rest.starts_with('-')).unwrap_or(argument)
}

fn path() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().map(|path| path.to_str().map_or(path.clone(), |text| unprotected(text).into()))
}

/// Parses the program's arguments. An expression like `-2^2` is input, not a flag.
pub fn parse() -> Arguments {
    let protect = |argument: OsString| match argument.to_str().and_then(|text| text.strip_prefix('-')) {
        Some(rest)
            if rest.starts_with(|c: char| c.is_ascii_digit() || "( ".contains(c))
                || rest.starts_with("tower") =>
        {
            format!(" -{rest}").into()
        }
        _ => argument,
    };
    Arguments::parse_from(std::env::args_os().map(protect))
}

//! Where the examples put their drawings.

use std::path::PathBuf;

use britton::Dot;

pub type Outcome = Result<(), Box<dyn std::error::Error>>;

/// Writes `name.dot` into the folder given as the first argument, or else into `target/dot`.
pub fn save(name: &str, dot: &Dot) -> Outcome {
    let folder = PathBuf::from(std::env::args_os().nth(1).unwrap_or("target/dot".into()));
    let path = folder.join(name).with_extension("dot");
    std::fs::create_dir_all(&folder)?;
    std::fs::write(&path, format!("{dot}\n"))?;
    println!("wrote {0}; to see it: dot -Tsvg -O {0}", path.display());
    Ok(())
}

//! Puts each line in a HashMap, or in a BTreeMap if there is an argument.
use std::collections::{BTreeMap, HashMap};
use std::io::{stdin, BufRead, Result};

fn main() -> Result<()> {
    let is_ordered: bool = std::env::args().len() > 1;
    let mut hashed: HashMap<Vec<u8>, i32> = HashMap::new();
    let mut ordered: BTreeMap<Vec<u8>, i32> = BTreeMap::new();
    for line in stdin().lock().split(b'\n') {
        if is_ordered {
            ordered.insert(line?, 1);
        } else {
            hashed.insert(line?, 1);
        }
    }
    println!("{}", hashed.len() + ordered.len());
    Ok(())
}

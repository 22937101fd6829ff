//! For a target with an operating system.

fn main() -> Result<(), gpsf_runtime::Error> {
    for (name, call) in small_targets::calls() {
        println!("{name} {:e}", call()?);
    }
    Ok(())
}

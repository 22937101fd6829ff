//! For a target with an operating system.

fn main() -> Result<(), gpsf_runtime::Error> {
    for (name, call) in small_targets::CALLS {
        println!("{name} {:e}", call()?);
    }
    Ok(())
}

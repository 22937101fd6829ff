use gpsf_generator::{Generator, Grid};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=grid.toml");
    let output = std::env::var("OUT_DIR")? + "/table.gpsf";
    Generator::new(&Grid::from_file("grid.toml")?).write(output)?;
    Ok(())
}

use gpsf_generator::export::Export;
use gpsf_generator::{Generator, Grid};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=grid.toml");
    let (folder, grid) = (std::env::var("OUT_DIR")?, Grid::from_file("grid.toml")?);
    Generator::new(&grid).write(format!("{folder}/table.gpsf"))?;

    let file = Generator::new(&grid).build()?;
    let phi = file.table().basis(4, 12.5)?.family(0)?.radial(2)?;
    Export::new(phi, "phi", 1e-9).write(format!("{folder}/phi.rs"))?;
    Ok(())
}

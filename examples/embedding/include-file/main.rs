//! Embeds a file that `gpsf generate` wrote, and lists the built-in table, which `GPSF_GRID` replaces.

fn main() -> Result<(), gpsf::Error> {
    let table = gpsf::include_table!("../../../tests/fixtures/format-1.gpsf")?;
    println!("{:.12}", table.basis(2, 10.0)?.family(0)?.radial(0)?.eval(0.5));
    for basis in gpsf::builtin().bases() {
        println!("built in: D={}, c={}", basis.dimension(), basis.bandlimit());
    }
    Ok(())
}

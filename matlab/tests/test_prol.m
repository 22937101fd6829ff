function test_prol(~)
    % prolate_crea and prolate_ev have the fields, shapes and conventions of Prol.
    c = 20 * pi;
    [dat, iserr, tmp] = prolate_crea(c, 3, 1, 1e-40, 800, struct('isfast', 1));
    count = dat.num_prols;
    assert(iserr == 0 && isequal(tmp, dat) && isequal([dat.type, dat.c, dat.D, dat.p, dat.N], [2, c, 3, 1, 1]));
    assert(abs(dat.nu(count - 1)) > 1e-40 && abs(dat.nu(count)) <= 1e-40);
    assert(isequal(size(dat.chi), [count, 1]) && size(dat.cfs, 2) == count);
    near(sign(dat.gam), (-1).^(0:count - 1), 0);
    near(dat.bet, dat.gam / c, 1e-15 * abs(dat.bet));
    near(dat.alp, 1i * (2 * pi)^1.5 * dat.bet, 1e-15 * abs(dat.alp));
    near(dat.nu, 1i * sqrt(c) * dat.gam, 1e-15 * abs(dat.nu));

    % At r = 1 the Zernike polynomial k has the value (-1)^k sqrt(2 (2k + N + D/2)).
    k = 0:size(dat.cfs, 1) - 1;
    near(prolate_ev(dat, 0:count - 1, 1), sqrt(2 * (2 * k + 2.5)) * dat.cfs, 1e-12);

    other = prolate_crea(1, 1, 0, 2);
    assert(other.num_prols == 1);
    phi = gpsf.radial(3, c, 1, count - 1);
    r = [0.2 0.5 0.8];
    values = prolate_ev(dat, uint8([count - 1; 0; count - 1]), r);
    near(values(:, [1 3]), phi([r', r']), 1e-12);
    near(prolate_ev(dat, [], r), zeros(3, 0), 0);
    near(prolate_ev(dat, 0:1, []), zeros(0, 2), 0);

    deep = prolate_crea(1e-3, 2, 0, 1e-300);
    assert(abs(deep.nu(end - 1)) > 1e-300 && abs(deep.nu(end)) <= 1e-300);
end

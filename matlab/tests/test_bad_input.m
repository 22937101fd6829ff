function test_bad_input(fixtures)
    % Bad input raises an error with an identifier, and its message names the cause.
    phi = gpsf.radial(2, 10, 1, 1);
    family = gpsf.family(2, 10, 1);
    dat = prolate_crea(10, 2, 1, 1e-10);

    takers = {@(x) phi(x), @(x) phi.extended(x), @(x) family(x), @(x) phi.psi(x), @(x) gpsf.pswf(0, 1, x), ...
              @(x) prolate_ev(dat, 0, x), @(x) prolate_ev(dat, x, 0), @(x) prolate_crea(x, 2, 1, 0.1), ...
              @(x) prolate_crea(10, 2, x, 0.1), @(x) prolate_crea(10, 2, 1, x), @(x) gpsf.radial(2, 10, 0, x), ...
              @(x) gpsf.quadrature(2, 10, 'tolerance', x), @(x) gpsf.bandlimit_for_leakage(1, x)};
    for i = 1:numel(takers)
        fails(@() takers{i}(1i), 'gpsf:type', 'complex');
        fails(@() takers{i}(sparse(1)), 'gpsf:type', 'sparse');
        fails(@() takers{i}('a'), 'gpsf:type', 'text');
        fails(@() takers{i}({1}), 'gpsf:type', 'cell');
        fails(@() takers{i}(@sin), 'gpsf:type', 'numeric');
    end

    fails(@() phi([0 NaN]), 'gpsf:domain', 'NaN');
    fails(@() family(1.5), 'gpsf:domain', '1.5');
    fails(@() prolate_ev(dat, 0, 1.5), 'gpsf:domain', '1.5');
    fails(@() phi.psi([1 2 3]), 'gpsf:argument', 'D=2 columns');
    span = gpsf.span(2, 1);
    field = span.field(span.nu_abs);
    fails(@() span.field([1 2]), 'gpsf:argument', '2 coefficients');
    fails(@() span.field(1i * span.nu_abs), 'gpsf:type', 'complex');
    fails(@() span.adjoint([0 0], [1 2]), 'gpsf:argument', '2 values');
    fails(@() span.matrix([0 0; 1 1]), 'gpsf:domain', 'index 1');
    fails(@() field([1 2 3]), 'gpsf:argument', 'D=2 columns');
    fails(@() field.matrix([0 0]), 'gpsf:argument', 'matrix');
    fails(@() gpsf.span(2, 1, 'min_nu', 0), 'gpsf:argument', 'min_nu');
    fails(@() phi.nothing, 'gpsf:argument', 'nothing');
    fails(@() family.integral(0), 'gpsf:argument', 'integral');
    fails(@() family.radial(99), 'gpsf:notFound', '99');
    fails(@() gpsf.radial(65, 10, 0, 0), 'gpsf:argument', '65');
    fails(@() gpsf.radial(2, NaN, 0, 0), 'gpsf:argument', 'NaN');
    fails(@() gpsf.radial(2, 10, 0.5, 0), 'gpsf:argument', 'whole');
    fails(@() gpsf.radial(2, [1 2], 0, 0), 'gpsf:argument', 'single number');
    fails(@() gpsf.radial(2, 10, 0, 0, 'weight', 0.3), 'gpsf:argument', '0.3');
    fails(@() gpsf.radial(2, 10, 0, 0, 'wieght', 1), 'gpsf:argument', 'weight');
    fails(@() gpsf.radial(2, 10, 0, 0, 'table', 'no such file'), 'gpsf:io', 'no such file');
    fails(@() gpsf.radial(2, 10, 0, 0, 'table', fullfile(fixtures, 'format-1.csv')), 'gpsf:table', 'table');
    fails(@() gpsf.radial(2, 11, 0, 0, 'table', fullfile(fixtures, 'format-1.gpsf')), 'gpsf:notFound', '11');
    fails(@() gpsf.pswf(0, 10, 0.5, 'derivative', 2), 'gpsf:argument', 'true or false');
    fails(@() phi.profile(0.5, 'tapered', 2), 'gpsf:argument', 'true or false');
    fails(@() gpsf.dpss(16, 8), 'gpsf:argument', 'NW=8');
    fails(@() gpsf.dpss(16, 2, 17), 'gpsf:argument', '17');
    fails(@() gpsf.dpss(16, 2, [3 2]), 'gpsf:argument', 'K1 <= K2');
    fails(@() gpsf.dpss(16, 2, 'cubic'), 'gpsf:argument', 'spline');
    fails(@() gpsf.dpss(16, 2, 3, 4), 'gpsf:argument', 'spline');
    fails(@() gpsf.dpss(1e9, 2), 'gpsf:argument', '1e8');
    fails(@() gpsf.pro_rad2(0, [2 2.5], 1, 2), 'gpsf:argument', 'n=2.5');
    fails(@() gpsf.pro_rad1(0, 2, 1, 0.5), 'gpsf:domain', '0.5');
    fails(@() gpsf.quadrature(2, 10), 'gpsf:argument', 'nodes');
    fails(@() gpsf.quadrature(2, 10, 'tolerance', 1e-30), 'gpsf:tolerance', 'rounding');
    fails(@() prolate_crea(10, 2, 1, 0), 'gpsf:argument', 'minEigenvalRatio');
    fails(@() prolate_ev(dat, dat.num_prols, 0), 'gpsf:argument', 'out of range');
    fails(@() prolate_ev(dat, -1, 0), 'gpsf:argument', '-1');
    fails(@() prolate_ev(rmfield(dat, 'N'), 0, 0), 'gpsf:argument', 'field N');
    fails(@() gpsf_mex('values', uint8(1:99), 'eval', 0), 'gpsf:table', 'damaged');
    fails(@() gpsf_mex(), 'gpsf:argument', 'directly');
    fails(@() assign(phi), 'gpsf:argument', 'cannot be changed');
    fails(@() two_outputs(phi), 'gpsf:argument', 'outputs');
end

function two_outputs(phi)
    [~, ~] = phi(0);
end

function assign(phi)
    phi.gamma = 1;
end

function fails(job, identifier, words)
    try
        job();
    catch failure
        assert(strcmp(failure.identifier, identifier) && ~isempty(strfind(failure.message, words)), ...
               '%s raised %s: %s', func2str(job), failure.identifier, failure.message);
        return
    end
    error('%s raised no error', func2str(job));
end

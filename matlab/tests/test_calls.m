function test_calls(fixtures)
    % Each call agrees with an identity or a published figure.
    shapes_and_classes_follow_the_input();
    a_function_keeps_its_identities();
    a_family_has_a_column_for_each_function();
    classic_functions_are_orthonormal();
    whole_functions_are_orthonormal();
    schwab = gpsf.radial(1, 3 * pi, 0, 0, 'weight', 1);
    near(schwab.profile([0.75 1], 'unit_at_origin', true), [0.08203343 0.004028559], 5e-8);
    near(schwab.profile(0.5, 'Tapered', true), 0.75 * schwab(0.5), 1e-15);

    stored = gpsf.radial(2, 10, 0, 0, 'table', fullfile(fixtures, 'format-1.gpsf'));
    near(stored(0.5), 1.317534068586, 1e-12);
    phi = gpsf.radial(2, gpsf.bandlimit_for_leakage(2, 1e-30, 'order', 1, 'index', 2), 1, 2);
    near(phi.leakage, 1e-30, 1e-38);
    phi = gpsf.radial(1, gpsf.bandlimit_for_rim_value(1, 1e-40), 0, 0);
    near([phi.rim_value, phi.extended(1)], [1e-40, 1e-40], 1e-48);
end

function shapes_and_classes_follow_the_input()
    phi = gpsf.radial(int8(3), single(10), uint16(1), 2);
    same = gpsf.radial(3, 10, 1, 2);
    r = reshape((0:23) / 32, 2, 3, 4);
    near(phi(r), reshape(same(r(:)), 2, 3, 4), 0);
    near(phi(single(r)), single(same(r)), 0);
    near(phi(int32([0 1])), same([0 1]), 0);
    near(phi(zeros(0, 3)), zeros(0, 3), 0);
    near(gpsf.pswf([], 10, [0 1]), zeros(2, 0), 0);
    near(gpsf.pswf(0:2, 10, []), zeros(0, 3), 0);
    near(gpsf.pswf(0, 10, single(0.5)), single(gpsf.pswf(0, 10, 0.5)), 1e-6);
    near(phi(1 + eps('single')), phi(single(1)), 0);
    near(phi.psi(single([0.6 0 0.8])), single(phi.psi([0.6 0 0.8])), 1e-6);
    assert(~isempty(strfind(evalc('disp(phi)'), 'bandlimit')));
end

function a_function_keeps_its_identities()
    c = 12.5;
    phi = gpsf.radial(1, c, 0, 3);
    x = [0.1 0.5 0.9];
    equation = (1 - x.^2) .* phi.second_derivative(x) - 2 * x .* phi.derivative(x) - (phi.chi + c^2 * x.^2) .* phi(x);
    near(equation, zeros(1, 3), 1e-11);
    near(phi(phi.roots), zeros(3, 1), 1e-14);
    near(norm(phi.coefficients), 1, 1e-15);

    [nodes, weights] = gpsf.quadrature(1, 3 * c, 'kind', 'interval', 'tolerance', 1e-14);
    near(2 * phi.integral(1), weights' * phi(nodes), 1e-13);
    k = c * [0.3 1.7];
    transform = (weights .* phi(nodes))' * cos(nodes * k);
    near(phi.fourier_transform(k), transform, 1e-13);
    near(phi.fourier_transform(k), arrayfun(@(one) phi.fourier_transform(one), k), 0);
    near(-phi.alpha_abs * phi.extended(k / c), transform, 1e-13);
    near(phi.alpha_abs * phi.extended_derivative(k / c), c * (weights .* nodes .* phi(nodes))' * sin(nodes * k), 1e-12);
end

function a_family_has_a_column_for_each_function()
    family = gpsf.family(3, 20 * pi, 2, 'count', 60);
    assert(family.count == 60 && family.nu_abs(60) < 1e-30);
    r = [0.1 0.4; 0.7 1];
    phi = gpsf.radial(3, 20 * pi, 2, 17);
    values = family(r);
    near(values(:, 18), phi(r(:)), 1e-12);
    near(family.derivative(r, [17 17]), phi.derivative([r(:), r(:)]), 1e-10);
    near(family.weighted_derivative(r, 17), phi(r(:)) + r(:) .* phi.derivative(r(:)), 1e-10);
    near(family.radial(17).gamma, phi.gamma, 0);
    near(family.coefficients' * family.coefficients, eye(60), 1e-15);
end

function classic_functions_are_orthonormal()
    [x, w] = gpsf.quadrature(1, 20, 'kind', 'interval', 'nodes', 30);
    values = gpsf.pswf(0:5, 10, x);
    near(values' * (w .* values), eye(6), 1e-13);
    assert(all(gpsf.pswf(0:5, 10, 1) > 0));
    slopes = gpsf.pswf(1, 10, x, 'derivative', true);
    near(w' * slopes, 2 * gpsf.pswf(1, 10, 1), 1e-12);

    near(gpsf.pro_cv(0, 2, 1), 6.533472, 1e-6);
    [values, slopes] = gpsf.pro_ang1(0, 2, 0, [0; 0.5]);
    near([values, slopes], [-0.5 0; -0.125 1.5], 1e-14);
    [value, slope] = gpsf.pro_rad1(0, 2, 1, 1.5);
    near([value, slope], [0.113488 0.150720], 1e-6);
    near(gpsf.pro_cv(1, [1; 2], 0), [2; 6], 1e-14);
    [first, first_slopes] = gpsf.pro_rad1(1, 1:20, 5, [1.5 3]);
    [second, second_slopes] = gpsf.pro_rad2(1, 1:20, 5, [1.5 3]);
    near(first .* second_slopes - first_slopes .* second, repmat([0.16; 0.025], 1, 20), 1e-14);
    values = gpsf.pro_ang1_unit(0, 0:5, 10, x);
    near(values' * (w .* values), eye(6), 1e-13);

    % The tapers are the eigenvectors of the matrix of sinc functions.
    [tapers, lambda] = gpsf.dpss(33, 2.3);
    apart = (1:33)' - (1:33);
    kernel = sin(2 * pi * 2.3 / 33 * apart) ./ (pi * apart);
    kernel(apart == 0) = 2 * 2.3 / 33;
    near(kernel * tapers, tapers * diag(lambda), 1e-14);
    near(tapers' * tapers, eye(5), 1e-14);
    assert(iscolumn(lambda) && all(diff(lambda) < 0) && all(tapers(2, :) > 0));
    assert(isequal(gpsf.dpss(33, 2.3, 'spline'), gpsf.dpss(33, 2.3, 5, 'linear', 16, 'trace'), tapers));
    assert(isequal(gpsf.dpss(33, 2.3, [2 4]), tapers(:, 2:4)) && isequal(gpsf.dpss(33, 2.3, 1), tapers(:, 1)));

    % J. P. Boyd's Algorithm 840 has these to seven digits.
    x = gpsf.quadrature(1, 5, 'kind', 'lobatto', 'nodes', 6);
    near(x(4:6), [0.270515017154927; 0.745554796767344; 1], 1e-14);
end

function whole_functions_are_orthonormal()
    [points, weights, largest_error] = gpsf.quadrature(3, 20, 'kind', 'ball', 'tolerance', 1e-13);
    assert(largest_error <= 1e-13);
    phi = gpsf.radial(3, 10, 2, 1);
    values = phi.psi(points);
    near(values' * (weights .* values), eye(5), 1e-11);
    near(phi.extended_psi(points(1:9, :)), values(1:9, :), 1e-13);
    near(phi.psi([]), zeros(0, 5), 0);
end

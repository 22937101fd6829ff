function test_span(~)
    % A plane wave has the coefficients alpha psi, so a span gives it back, with its gradient.
    s = gpsf.span(2, 10, 'min_nu', 1e-13);
    indices = s.indices;
    direction = [0.3 -0.4];
    alpha = 2 * pi / 10 * s.nu_abs .* 1i.^(indices(:, 1) + 2 * indices(:, 2));
    f = s.field(imag(alpha .* s.matrix(direction)'));
    points = [0 0; 0.5 0; -0.2 0.7];
    phase = 10 * points * direction';
    near(f(points), sin(phase), 1e-11);
    near(f.gradient(points), 10 * cos(phase) * direction, 1e-10);
    near(f.extended([1.01 0]), sin(3.03), 1e-9);
    near(f.extended_gradient([1.01 0]), 10 * cos(3.03) * direction, 1e-8);
    near(f(single([0.6 0.8])), single(sin(-1.4)), 1e-6);
    assert(isequal(size(f.gradient([])), [0 2]) && f.count == s.count);

    slopes = s.gradient_matrix(points);
    near(slopes(:, :, 2) * f.coefficients, -4 * cos(phase), 1e-10);
    near(s.adjoint(points, [1; 2; 3]), s.matrix(points)' * [1; 2; 3], 1e-13);
    phi = gpsf.radial(2, 10, 1, 2);
    columns = indices(:, 1) == 1 & indices(:, 2) == 2;
    near(phi.psi_gradient(points), slopes(:, columns, :), 1e-12);
    near(phi.extended_psi_gradient(points), slopes(:, columns, :), 1e-12);

    % The field that is kept ready never stands in for another.
    twice = s.field(2 * f.coefficients);
    near([f(points) twice(points) f(points)], sin(phase) * [1 2 1], 1e-11);
    for c = [3 3.001]
        other = gpsf.span(2, c);
        g = other.field(ones(other.count, 1));
        near(g(points), sum(other.matrix(points), 2), 1e-12);
    end

    file = tempname();
    save(file, '-v7', 'f');
    loaded = load(file);
    delete(file);
    near(loaded.f(points), f(points), 0);
end

function near(found, expected, tolerance)
    % Fails unless the two have one size and class, and differ by at most the tolerance.
    assert(isequal(size(found), size(expected)) && strcmp(class(found), class(expected)), 'wrong size or class');
    errors = abs(found - expected);
    is_near = errors <= tolerance;
    assert(all(is_near(:)), 'off by %g, where %g is allowed', max(errors(:)), max(tolerance(:)));
end

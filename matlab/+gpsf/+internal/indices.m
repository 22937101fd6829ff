function row = indices(values, name)
    % An array of whole numbers that are not negative, as a row of doubles.
    if ~isnumeric(values) || ~isreal(values) || issparse(values)
        error('gpsf:type', '%s must be numeric, real and full, not text, a cell, complex or sparse', name);
    end
    row = double(values(:)');
    bad = find(~(isfinite(row) & row >= 0 & row == floor(row)), 1);
    if ~isempty(bad)
        error('gpsf:argument', 'Each %s must be a whole number from 0, and one is %g', name, row(bad));
    end
end

function test_oracle(fixtures)
    % Values and eigenvalues keep the promise of docs/accuracy.md.
    lines = strsplit(strtrim(fileread(fullfile(fixtures, 'oracle.jsonl'))), newline());
    assert(numel(lines) > 50);
    for i = 1:numel(lines)
        parameters = num2cell(numbers_in(lines{i}, '"case":\[([^\]]*)'));
        [D, c, N, n] = parameters{:};
        phi = gpsf.radial(D, c, N, n);
        chi = numbers_in(lines{i}, '"chi":([^,]*)');
        gamma = numbers_in(lines{i}, '"gamma":{"nearest":([^,]*)');
        near(phi.chi, chi, eps(chi));
        near(phi.gamma, gamma, eps(gamma));

        points = reshape(numbers_in(lines{i}, '"points":\[(\[.*?\])\]'), 4, []);
        promised = 2e-15 * (1 + (c + N + 2 * n) / 100) * max(abs(points), [], 2);
        near(phi.eval(points(1, :)), points(2, :), promised(2));
        near(phi.derivative(points(1, :)), points(3, :), 10 * promised(3));
        near(phi.weighted(points(1, :)), points(4, :), promised(4));
    end
end

function row = numbers_in(line, pattern)
    % Octave's jsondecode does not round to the last bit.
    found = regexp(line, pattern, 'tokens', 'once');
    row = sscanf(regexprep(found{1}, '[\[\],]', ' '), '%f')';
end

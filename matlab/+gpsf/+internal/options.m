function chosen = options(defaults, pairs)
    % The struct of defaults, changed by a cell array of names and values.
    chosen = defaults;
    names = fieldnames(defaults);
    if mod(numel(pairs), 2) ~= 0
        error('gpsf:argument', 'Options come in pairs of a name and a value. The names are: %s.', strjoin(names', ', '));
    end
    for i = 1:2:numel(pairs)
        name = as_char(pairs{i});
        if ~ischar(name) || ~any(strcmpi(name, names))
            error('gpsf:argument', 'Option %d has an unknown name. The names are: %s.', (i + 1) / 2, strjoin(names', ', '));
        end
        chosen.(lower(name)) = as_char(pairs{i + 1});
    end
end

function value = as_char(value)
    if isa(value, 'string')
        value = char(value);
    end
end

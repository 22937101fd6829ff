function result = select_columns(bytes, quantity, r, indices, name, count)
    % A column for each of the indices, among the first COUNT functions of a family. NAME is what errors call the indices.
    indices = gpsf.internal.indices(indices, name);
    needed = max([indices, -1]) + 1;
    if needed > count
        error('gpsf:argument', '%s=%d is out of range: there are %d functions, counted from 0', name, needed - 1, count);
    end
    % A function costs about three times as much alone as it does among all those before it.
    if 3 * numel(indices) >= needed
        result = gpsf_mex('columns', bytes, quantity, needed, r);
        if numel(indices) ~= needed || any(diff(indices) ~= 1)
            result = result(:, indices + 1);
        end
    else
        column = @(n) reshape(gpsf_mex('values', gpsf_mex('member', bytes, n), quantity, r), [], 1);
        parts = arrayfun(column, indices, 'UniformOutput', false);
        result = [parts{:}];
    end
end

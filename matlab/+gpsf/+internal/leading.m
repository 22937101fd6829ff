function family = leading(D, c, N, count)
    % A family of at least COUNT functions. The last one is kept, since scripts evaluate the same data many times.
    persistent last_key last_family
    key = {D, c, N};
    if ~(isequal(key, last_key) && all(cellfun(@isnumeric, key)) && last_family.count >= count)
        last_family = gpsf.family(D, c, N, 'count', count);
        last_key = key;
    end
    family = last_family;
end

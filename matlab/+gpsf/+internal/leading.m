function [family, bytes] = leading(D, c, N, count)
    % A family of at least COUNT functions, and its bytes for the gateway. The last one is kept, since scripts evaluate
    % the same data many times. D, c and N must be real numbers.
    persistent last_key last_count last_family last_bytes
    key = [double(D), double(c), double(N)];
    if isempty(last_key) || any(key ~= last_key) || ~(count <= last_count)
        found = gpsf_mex('family', '', D, c, 0, N, count);
        [last_bytes, last_count] = found{:};
        last_family = gpsf_object(last_bytes, D, c, 0, N, 'count', last_count);
        last_key = key;
    end
    family = last_family;
    bytes = last_bytes;
end

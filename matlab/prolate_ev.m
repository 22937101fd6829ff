function v = prolate_ev(dat, ids, r)
    % PROLATE_EV  Evaluate radial functions, with the call of R. R. Lederman's code Prol.
    %
    %   v = prolate_ev(dat, ids, r) has a row for each radius in r, and a column for each of the ids,
    %   which start at 0. dat comes from prolate_crea, or from Prol. The functions are those of its
    %   fields c, D and N. They are solved again if they are not the last ones used, so a change to
    %   dat.cfs has no effect.
    %
    %   Example:
    %     dat = prolate_crea(20*pi, 3, 1, 1e-16);
    %     v = prolate_ev(dat, [0 2], linspace(0, 1, 5))
    %
    %   See also prolate_crea, gpsf.family.
    narginchk(3, 3);
    count = checked_count(dat);
    ids = gpsf.internal.indices(ids, 'ids');
    if any(ids >= count)
        error('gpsf:argument', 'id %d is out of range: dat has %d functions, and ids start at 0', max(ids), count);
    end
    family = gpsf.internal.leading(dat.D, dat.c, dat.N, count);
    v = family.eval(r, ids);
end

function count = checked_count(dat)
    if ~isstruct(dat) || ~isscalar(dat)
        error('gpsf:type', 'dat must be the struct that prolate_crea returns');
    end
    needed = {'c', 'D', 'N', 'num_prols', 'cfs'};
    missing = needed(~isfield(dat, needed));
    if ~isempty(missing)
        error('gpsf:argument', 'dat is missing the field %s; it must come from prolate_crea', missing{1});
    end
    count = gpsf.internal.indices(dat.num_prols, 'dat.num_prols');
    if ~isscalar(count)
        error('gpsf:argument', 'dat.num_prols must be a single number');
    end
end

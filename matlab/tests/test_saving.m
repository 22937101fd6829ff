function test_saving(fixtures)
    % Objects and Prol's struct work in another process, without their table, and after `clear all`.
    table = [tempname() '.gpsf'];
    copyfile(fullfile(fixtures, 'format-1.gpsf'), table);
    saved.phi = gpsf.radial(2, 10, 0, 0, 'table', table);
    saved.family = gpsf.family(2, 10, 0);
    saved.dat = prolate_crea(10, 2, 0, 1e-20);
    delete(table);

    % Objects that version 0.1 saved must always load. Never regenerate this file.
    released = load(fullfile(fixtures, 'objects-0.1.mat'));
    near([released.phi(0.5), released.family.eval(0.5, 0)], [1 1] * 1.317534068586, 1e-12);

    % The value is the oracle's.
    check = 'assert(abs([phi(0.5), family.eval(0.5, 0), prolate_ev(dat, 0, 0.5)] - 1.317534068586) < 1e-12);';
    for format = {'-v7', '-text', '-binary'}
        file = tempname();
        save(file, format{1}, '-struct', 'saved');
        script = sprintf('addpath(''%s''); for i = 1:3, load(''%s''); %s clear all; end', ...
                         fileparts(which('prolate_ev')), file, check);
        status = system(sprintf('octave-cli --quiet --norc --no-history --eval "%s"', script));
        delete(file);
        assert(status == 0, 'loading failed for %s', format{1});
    end
end

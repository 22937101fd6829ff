function test_examples(fixtures)
    % The example in each help text runs, and so does each block of the manual's page.
    folder = fileparts(which('prolate_ev'));
    files = [dir(fullfile(folder, '+gpsf', '*.m')); dir(fullfile(folder, 'prolate_*.m'))];
    assert(numel(files) >= 8);
    for i = 1:numel(files)
        source = fileread(fullfile(files(i).folder, files(i).name));
        example = regexp(source, 'Example:\n((?: +%     [^\n]*\n)+)', 'tokens', 'once');
        run_quietly(regexprep(example{1}, '^ +%', '', 'lineanchors'));
    end

    root = fullfile(fixtures, '..', '..');
    pages = [fileread(fullfile(root, 'README.md')), fileread(fullfile(root, 'docs', 'matlab.md'))];
    blocks = regexp(pages, '```matlab\n(.*?)```', 'tokens');
    assert(numel(blocks) >= 2);
    cellfun(@(block) run_quietly(block{1}), blocks);
end

function run_quietly(code)
    evalc(code);
end

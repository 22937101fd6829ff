function gpsf_build(varargin)
    % GPSF_BUILD  Build the MEX file that the other functions need. Run it once.
    %
    %   gpsf_build compiles the C library with Rust's cargo, and links the MEX file
    %   into the folder that holds this file. It needs a C compiler.
    %
    %   gpsf_build('prefix', FOLDER) takes the C library from the folder where it is
    %   installed or unpacked, and needs no Rust.
    %
    %   Example:
    %     gpsf_build
    here = fileparts(mfilename('fullpath'));
    options = gpsf.internal.options(struct('prefix', ''), varargin);
    if isempty(options.prefix)
        library = build_with_cargo(fileparts(here));
        headers = fullfile(fileparts(here), 'c', 'include');
    else
        library = find_library(options.prefix);
        headers = fullfile(options.prefix, 'include');
    end

    if ispc
        system_libraries = {'-lkernel32', '-lntdll', '-luserenv', '-lws2_32', '-ldbghelp'};
    else
        system_libraries = {'-lpthread', '-ldl', '-lm'};
    end

    % The compiler sees only short, relative names, since a space in a path breaks Octave's mex.
    scratch = tempname();
    mkdir(scratch);
    copyfile(fullfile(here, 'src', '*'), scratch);
    copyfile(fullfile(headers, 'gpsf.h'), scratch);
    [~, ~, ending] = fileparts(library);
    copyfile(library, fullfile(scratch, ['libgpsf' ending]));
    clear('gpsf_mex');
    previous = pwd();
    cleanup = onCleanup(@() leave(scratch, previous));
    % Octave warns of each relative folder on the path that it loses sight of meanwhile.
    warning('off', 'Octave:load-path:update-failed');
    warning('off', 'Octave:load-path:dir-info:update-failed');
    cd(scratch);
    mex('-I.', 'gpsf_mex.c', ['libgpsf' ending], system_libraries{:});
    movefile(['gpsf_mex.' mexext()], here, 'f');
end

function leave(scratch, previous)
    cd(previous);
    delete(fullfile(scratch, '*'));
    rmdir(scratch);
    rehash();
end

function library = build_with_cargo(root)
    [status, ~] = system('cargo --version');
    if status ~= 0
        error('gpsf:build', ['cargo was not found. Install Rust from https://rustup.rs, ' ...
                             'or give the folder of a built C library as gpsf_build(''prefix'', FOLDER).']);
    end
    target = fullfile(root, 'target');
    command = 'cargo build --release --locked --package gpsf-c --manifest-path "%s" --target-dir "%s"';
    if system(sprintf(command, fullfile(root, 'Cargo.toml'), target)) ~= 0
        error('gpsf:build', 'cargo could not build the C library; its messages are above.');
    end
    library = first_existing(fullfile(target, 'release'), {'libgpsf_c.a', 'gpsf_c.lib'});
end

function library = find_library(prefix)
    library = first_existing(prefix, {'lib/libgpsf.a', 'lib64/libgpsf.a', 'lib/gpsf_static.lib'});
end

function file = first_existing(folder, names)
    for i = 1:numel(names)
        file = fullfile(folder, names{i});
        if exist(file, 'file')
            return
        end
    end
    error('gpsf:build', 'The static C library is not in %s. It should be %s.', folder, names{1});
end

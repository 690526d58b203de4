title: PHP
extension: .php

comment: {prefix: "// ", escapes: {"?>": "? >"}}
doc_comment: {open: "/**", prefix: " * ", close: " */", escapes: {"*/": "* /"}}
terms:
  {dictionary: associative array, dictionaries: associative arrays, dict: associative array,
   dicts: associative arrays, list: array, lists: arrays, tuple: array, tuples: arrays,
   None: "null", "True": "true", "False": "false"}
reserved: this
# Keywords, and the built-in functions that a name in camel case can clash with.
reserved_functions: >
  abs abstract acos acosh addcslashes addslashes and array arsort as asin asinh asort assert atan
  atan2 atanh basename bin2hex bindec bindtextdomain boolval break callable case catch ceil chdir
  checkdate checkdnsrr chgrp chmod chop chown chr chroot class clearstatcache clone closedir
  closelog compact const constant continue copy cos cosh count crc32 crypt current date dcgettext
  dcngettext decbin dechex declare decoct default define defined deg2rad dgettext die dir dirname
  diskfreespace dl dngettext do doubleval echo else elseif empty end enddeclare endfor endforeach
  endif endswitch endwhile escapeshellarg escapeshellcmd eval exec exit exp explode expm1 extends
  extract fclose fdatasync fdiv feof fflush fgetc fgetcsv fgets file fileatime filectime filegroup
  fileinode filemtime fileowner fileperms filesize filetype final finally floatval flock floor
  flush fmod fn fnmatch fopen for foreach fpassthru fprintf fputcsv fputs fread frenchtojd fscanf
  fseek fsockopen fstat fsync ftell ftok ftruncate function fwrite getcwd getdate getenv
  gethostbyaddr gethostbyname gethostbynamel gethostname getimagesize getimagesizefromstring
  getlastmod getmxrr getmygid getmyinode getmypid getmyuid getopt getprotobyname getprotobynumber
  getrandmax getrusage getservbyname getservbyport gettext gettimeofday gettype glob global gmdate
  gmmktime gmstrftime goto gregoriantojd gzclose gzcompress gzdecode gzdeflate gzencode gzeof
  gzfile gzgetc gzgets gzinflate gzopen gzpassthru gzputs gzread gzrewind gzseek gztell
  gzuncompress gzwrite hash header hebrev hex2bin hexdec hrtime htmlentities htmlspecialchars hypot
  iconv idate if implements implode include instanceof insteadof intdiv interface intval ip2long
  iptcembed iptcparse isset jddayofweek jdmonthname jdtofrench jdtogregorian jdtojewish jdtojulian
  jdtounix jewishtojd join juliantojd key krsort ksort lcfirst lchgrp lchown levenshtein link
  linkinfo list localeconv localtime log log10 log1p long2ip lstat ltrim mail match max md5
  metaphone mhash microtime min mkdir mktime namespace natcasesort natsort new next ngettext nl2br
  octdec opendir openlog or ord pack passthru pathinfo pclose pfsockopen phpcredits phpinfo
  phpversion pi popen pos pow prev print printf private protected public putenv quotemeta rad2deg
  rand range rawurldecode rawurlencode readdir readfile readgzfile readline readlink readonly
  realpath rename require reset return rewind rewinddir rmdir round rsort rtrim scandir serialize
  setcookie setlocale setrawcookie settype sha1 shuffle sin sinh sizeof sleep sort soundex sprintf
  sqrt srand sscanf stat static strcasecmp strchr strcmp strcoll strcspn strftime stripcslashes
  stripos stripslashes stristr strlen strnatcasecmp strnatcmp strncasecmp strncmp strpbrk strpos
  strptime strrchr strrev strripos strrpos strspn strstr strtok strtolower strtotime strtoupper
  strtr strval substr switch symlink syslog system tan tanh tempnam textdomain throw time tmpfile
  touch trait trim try uasort ucfirst ucwords uksort umask uniqid unixtojd unlink unpack
  unserialize unset urldecode urlencode use usleep usort var vfprintf vprintf vsprintf while
  wordwrap xor yield
function_names: camelCase
parameter_names: camelCase
parameter_prefix: $

# PHPDoc
documentation:
  types:
    {boolean: bool, integer: int, long: int, float: float, double: float, character: string,
     string: string, list: list<$first>, set: "array<$first, bool>", map: "array<$first, $second>",
     tuple: array, optional: $first|null, "null": "null", any: mixed}
  parameter: "@param $type $name $text"
  returns: "@return $type $text"
  example: $call; // $result
  layout: [$description, "\n```php\n$examples\n```", "", $parameters, $returns]

header: "<?php\n\n"
signature: "function $name($parameters) {\n"
stop: ["\n?>", "\necho ", "\nprint", "\nvar_dump(", "\n\n\n"]
definition: '^(?:function\s+&?|const\s+|class\s+)(?P<name>\w+)'
imports: '(?:use\s|declare\()'
replies:
  header: '^<\?php\b'
  ignored: '(?:^|(?<=[;}]))[ \t]*\?>(?![\s\S]*<\?)[\s\S]*'
  example: '(echo|print\w*|var_dump|var_export|assert|exit|die)\b'

literals:
  nothing: "null"
  booleans: ["false", "true"]
  infinity: [-INF, INF]
  nan: NAN
  escapes: {"$": '\$'}
  unprintable: '\x{byte:02x}'
  list: "[$items]"
  tuple: "[$items]"
  set: "[$items]"
  member: $value => true
  map: "[$items]"
  pair: $key => $value
capacity: {text_keys: true}

programs: [php]
debian_packages: [php-cli, php-mbstring]
host_paths: [/etc/php*]
driver:
  run: {command: php -d display_errors=stderr -d log_errors=0 $language/driver.php}
program:
  run: {command: php program.php}
  syntax_error: Parse error
  known_good: <?php if (array(1) !== array(1)) { throw new Exception("Test failed!"); }
  early_exit: '(?i)exit|halt|\bdie\b|\?>|(?m:^return\b)'
  failing_code: ';exit(1);'

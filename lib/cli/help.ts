export const HELP: string = `Usage: ordkit [options] [file…]

Sorts lines, CSV, TSV, JSON Lines, a JSON array or raw doubles, of any size.
With no file, or where a file is -, it reads standard input.

Examples
  ordkit words.txt
  ordkit -t: -k3,3n /etc/passwd
  ordkit --by 'state,price:desc' sales.csv -o sales.csv
  ordkit --by user.joined --top 10 events.jsonl
  ordkit -S 256M -T /var/tmp huge.log -o sorted.log

Every format
      --format NAME       lines, csv, tsv, jsonl, json or f64. Without it: lines for any of
                          -k -t -n -g -b -f -z; else by the extension; else with --by, by the content
  -r, --reverse
  -u, --unique            keep the first of each set of records with equal keys
  -o, --output FILE       replaced only once all is written, so it may be an input
  -m, --merge             the files are sorted already
  -c, --check             exit with 1 at the first record out of order; -C does so silently
      --top N             write only the first N records
      --natural           digits compare by value: file9 before file10
      --locale TAG        text compares as a language orders it: de, sv-SE
  -S, --memory SIZE       such as 512M, 2G or 25%; past it, sorted runs go to disk
  -T, --temporary-directory DIR
      --parallel N        use at most N threads
      --help, --version

Lines, as with LC_ALL=C sort
  -k, --key F[.C][bfgnr][,F[.C][bfgnr]]
  -t, --field-separator CHAR
  -n, --numeric-sort      -g, --general-numeric-sort
  -f, --ignore-case       -b, --ignore-leading-blanks
  -s, --stable            -z, --zero-terminated

Tables and JSON; records come out byte for byte as they went in
      --by LIST           headers, column numbers or dotted paths, each with any of
                          :asc :desc :number :date :text :natural :icase :nulls-first
      --delimiter CHAR    found by itself among , ; tab |
      --encoding NAME     found by itself among utf-8, utf-16le, utf-16be, windows-1252
      --no-header         the first row is data
      --no-quotes         a quote is an ordinary character
      --decimal . | ,     for numbers that read both ways, such as 1,234
      --date-order dmy | mdy | ymd    for dates that do, such as 03/04/2020

Exit status: 0; 1 where -c finds disorder; 2 on any error.
`;

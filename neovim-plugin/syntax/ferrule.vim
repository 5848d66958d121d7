" Highlighting for before the tree-sitter parser is built. Of two matches, the later one wins.
if exists('b:current_syntax')
  finish
endif
let b:current_syntax = 'ferrule'

syntax match ferruleFunction '\<\h\k*\ze('
syntax match ferruleType '\<\u\k*'
syntax match ferruleConstant '\<\u[A-Z0-9_]\+\>'
syntax keyword ferruleType i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 usize f32 f64
syntax keyword ferruleConstant true false null

syntax keyword ferruleKeyword const var function return if else match where for in while break
syntax keyword ferruleKeyword continue
" These are legal names too, and count only before what they introduce.
syntax match ferruleKeyword '\.\@1<!\<\%(ok\|err\|check\|ensure\|map_error\|defer\)\ze\s\+[[:keyword:]"''({[!@-]'
syntax match ferruleKeyword '\.\@1<!\<\%(package\|import\|use\|pub\|export\|type\|error\|domain\|test\)\ze\s\+[[:keyword:]"(]'
syntax match ferruleKeyword '\.\@1<!\<\%(effects\|cap\|inout\|mut\|as\|is\|with\|using\)\ze\s\+[[:keyword:]"''({[]'
syntax match ferruleKeyword '\.\@1<!\<\%(comptime\|unsafe\|extern\|packed\|static\|impl\|asm\)\ze\s\+[[:keyword:]"{]'

syntax match ferruleNumber '\<\d\w*\%(\.\d\w*\)\=\%([eE]\@1<=[+-]\d\+\)\='
syntax match ferruleAttribute '@\h\w*'
syntax match ferruleEscape '\\\%(x\x\x\|u{\x*}\|.\)' contained
syntax match ferruleCharacter "'\%([^'\\]\|\\.\)*'" contains=ferruleEscape
syntax region ferruleString start='b\="' end='"' contains=ferruleEscape

syntax match ferruleComment '//.*' contains=@Spell
syntax match ferruleDocComment '////\@!.*' contains=@Spell
syntax region ferruleBlockComment start='/\*' end='\*/' contains=ferruleBlockComment,@Spell
syntax sync minlines=200

highlight default link ferruleAttribute PreProc
highlight default link ferruleBlockComment Comment
highlight default link ferruleCharacter Character
highlight default link ferruleComment Comment
highlight default link ferruleConstant Constant
highlight default link ferruleDocComment Comment
highlight default link ferruleEscape SpecialChar
highlight default link ferruleFunction Function
highlight default link ferruleKeyword Keyword
highlight default link ferruleNumber Number
highlight default link ferruleString String
highlight default link ferruleType Type

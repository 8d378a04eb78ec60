// Written by `node packages/conformance/from-source.mjs left-out`, from LLVM 22.

/** A row has a mnemonic, its feature, its words as value/mask, and samples if bfsim has other forms of it. */
export const LEFT_OUT_TABLE: string = `
addg|FEAT_MTE|91800000/ffc00000|
addpt|FEAT_CPA|9a002000/ffe0e000 04c40000/ffffe000 04e00800/ffe0fc00|
addqp|FEAT_SME2p3 or FEAT_SVE2p3|04207800/ffe0fc00 04e07800/ffe0fc00 04607800/ffe0fc00 04a07800/ffe0fc00|
addsubp|FEAT_SME2p3 or FEAT_SVE2p3|04207c00/ffe0fc00 04e07c00/ffe0fc00 04607c00/ffe0fc00 04a07c00/ffe0fc00|
aesdimc|FEAT_SVE_AES2|4523ec00/ffe7fc01 4527ec00/ffe7fc03|
aesd|FEAT_AES|4e285800/fffffc00|
aesd|FEAT_SVE_AES2|4522ec00/ffe7fc01 4526ec00/ffe7fc03|
aesd|FEAT_SVE_AES|4522e400/fffffc00|
aesemc|FEAT_SVE_AES2|4523e800/ffe7fc01 4527e800/ffe7fc03|
aese|FEAT_AES|4e284800/fffffc00|
aese|FEAT_SVE_AES2|4522e800/ffe7fc01 4526e800/ffe7fc03|
aese|FEAT_SVE_AES|4522e000/fffffc00|
aesimc|FEAT_AES|4e287800/fffffc00|
aesmc|FEAT_AES|4e286800/fffffc00|
apas||d50e7000/ffffffe0|
autda|FEAT_PAuth|dac11800/fffffc00|
autdb|FEAT_PAuth|dac11c00/fffffc00|
autdza|FEAT_PAuth|dac13be0/ffffffe0|
autdzb|FEAT_PAuth|dac13fe0/ffffffe0|
autia171615|FEAT_PAuth_LR|dac1bbfe/ffffffff|
autiasppcr|FEAT_PAuth_LR|dac1901e/fffffc1f|
autiasppc|FEAT_PAuth_LR|f380001f/ffe0001f|
autia|FEAT_PAuth|dac11000/fffffc00|
autib171615|FEAT_PAuth_LR|dac1bffe/ffffffff|
autibsppcr|FEAT_PAuth_LR|dac1941e/fffffc1f|
autibsppc|FEAT_PAuth_LR|f3a0001f/ffe0001f|
autib|FEAT_PAuth|dac11400/fffffc00|
autiza|FEAT_PAuth|dac133e0/ffffffe0|
autizb|FEAT_PAuth|dac137e0/ffffffe0|
bfmmla|FEAT_SVE_B16MM|64e0e000/ffe0fc00|z0.h,z0.h,z0.h
blraaz|FEAT_PAuth|d63f081f/fffffc1f|
blraa|FEAT_PAuth|d73f0800/fffffc00|
blrabz|FEAT_PAuth|d63f0c1f/fffffc1f|
blrab|FEAT_PAuth|d73f0c00/fffffc00|
braaz|FEAT_PAuth|d61f081f/fffffc1f|
braa|FEAT_PAuth|d71f0800/fffffc00|
brabz|FEAT_PAuth|d61f0c1f/fffffc1f|
brab|FEAT_PAuth|d71f0c00/fffffc00|
brb|FEAT_BRBE|d509729f/ffffffff d50972bf/ffffffff|
casalt|FEAT_LSUI|c9c08000/ffe08000|
casat|FEAT_LSUI|c9c00000/ffe08000|
caslt|FEAT_LSUI|c9808000/ffe08000|
caspalt|FEAT_LSUI|49c08000/ffe18001|
caspat|FEAT_LSUI|49c00000/ffe18001|
casplt|FEAT_LSUI|49808000/ffe18001|
caspt|FEAT_LSUI|49800000/ffe18001|
cast|FEAT_LSUI|c9800000/ffe08000|
dcps1||d4a00001/ffe0001f|
dcps2||d4a00002/ffe0001f|
dcps3||d4a00003/ffe0001f|
drps||d6bf03e0/ffffffff|
eretaa|FEAT_PAuth|d69f0bff/ffffffff|
eretab|FEAT_PAuth|d69f0fff/ffffffff|
eret||d69f03e0/ffffffff|
fcvtzsn|FEAT_SME2p3 or FEAT_SVE2p3|65cd3000/fffffc20 654d3000/fffffc20 658d3000/fffffc20|
fcvtzun|FEAT_SME2p3 or FEAT_SVE2p3|65cd3400/fffffc20 654d3400/fffffc20 658d3400/fffffc20|
fdot|FEAT_F16F32DOT|0f409000/ffc0f400 4f409000/ffc0f400 0e80fc00/ffe0fc00 4e80fc00/ffe0fc00|v0.2s,v0.4h,v0.2h[0] v0.4s,v0.8h,v0.2h[0] v0.2s,v0.4h,v0.4h v0.4s,v0.8h,v0.8h
fmmla|FEAT_F16F32MM|4e40ec00/ffe0fc00|v0.4s,v0.8h,v0.8h
fmmla|FEAT_F16MM|64a0e000/ffe0fc00 4ec0ec00/ffe0fc00|z0.h,z0.h,z0.h v0.8h,v0.8h,v0.8h
gcspopcx|FEAT_GCS|d50877bf/ffffffff|
gcspopm|FEAT_GCS|d52b7720/ffffffe0|
gcspopx|FEAT_GCS|d50877df/ffffffff|
gcspushm|FEAT_GCS|d50b7700/ffffffe0|
gcspushx|FEAT_GCS|d508779f/ffffffff|
gcsss1|FEAT_GCS|d50b7740/ffffffe0|
gcsss2|FEAT_GCS|d52b7760/ffffffe0|
gcsstr|FEAT_GCS|d91f0c00/fffffc00|
gcssttr|FEAT_GCS|d91f1c00/fffffc00|
gmi|FEAT_MTE|9ac01400/ffe0fc00|
hlt||d4400000/ffe0001f|
hvc||d4000002/ffe0001f|
irg|FEAT_MTE|9ac01000/ffe0fc00|
ld64b|FEAT_LS64|f83fd000/fffffc01|
ldap1|FEAT_LRCPC3|0d418400/bffffc00|
ldapp|FEAT_LSCP|d9407800/ffe0fc00|
ldapr|FEAT_LRCPC3|99c00800/fffffc00 d9c00800/fffffc00|w0,[x0],#0 x0,[x0],#0
ldapur|FEAT_LRCPC3|1d400800/ffe00c00 dd400800/ffe00c00 5d400800/ffe00c00 1dc00800/ffe00c00 9d400800/ffe00c00|b0,[x0,#0] b0,[x0] d0,[x0,#0] d0,[x0] h0,[x0,#0] h0,[x0] q0,[x0,#0] q0,[x0] s0,[x0,#0] s0,[x0]
ldap|FEAT_LSCP|d9405800/ffe0fc00|
ldatxr|FEAT_LSUI|89408000/ffe08000 c9408000/ffe08000|
ldclrpal|FEAT_LSE128|19e01000/ffe0fc02|
ldclrpa|FEAT_LSE128|19a01000/ffe0fc00|
ldclrpl|FEAT_LSE128|19601000/ffe0fc00|
ldclrp|FEAT_LSE128|19201000/ffe8fc04|
ldgm|FEAT_MTE|d9e00000/fffffc00|
ldg|FEAT_MTE|d9600000/ffe00c00|
ldiapp|FEAT_LRCPC3|99401800/ffe0fc00 99400800/ffe0fc00 d9401800/ffe0fc00 d9400800/ffe0fc00|
ldraa|FEAT_PAuth|f8200400/ffa00c00 f8200c00/ffa00c00|
ldrab|FEAT_PAuth|f8a00400/ffa00c00 f8a00c00/ffa00c00|
ldsetpal|FEAT_LSE128|19e03000/ffe0fc00|
ldsetpa|FEAT_LSE128|19a03000/ffe0fc00|
ldsetpl|FEAT_LSE128|19603000/ffe0fc00|
ldsetp|FEAT_LSE128|19203000/ffe0fc08|
ldtaddal|FEAT_LSUI|19e00400/ffe0fc00 59e00400/ffe0fc00|
ldtadda|FEAT_LSUI|19a00400/ffe0fc00 59a00400/ffe0fc00|
ldtaddl|FEAT_LSUI|19600400/ffe0fc00 59600400/ffe0fc00|
ldtadd|FEAT_LSUI|19200400/ffe0fc00 59200400/ffe0fc00|
ldtclral|FEAT_LSUI|19e01400/ffe0fc00 59e01400/ffe0fc00|
ldtclra|FEAT_LSUI|19a01400/ffe0fc00 59a01400/ffe0fc00|
ldtclrl|FEAT_LSUI|19601400/ffe0fc00 59601400/ffe0fc00|
ldtclr|FEAT_LSUI|59201400/ffe0fc00|
ldtnp|FEAT_LSUI|ec400000/ffc00000 e8400000/ffc00000|
ldtp|FEAT_LSUI|ed400000/ffc00000 ecc00000/ffc00000 edc00000/ffc00000 e9400000/ffc00000 e8c00000/ffc00000 e9c00000/ffc00000|
ldtsetal|FEAT_LSUI|19e03400/ffe0fc00 59e03400/ffe0fc00|
ldtseta|FEAT_LSUI|19a03400/ffe0fc00 59a03400/ffe0fc00|
ldtsetl|FEAT_LSUI|19603400/ffe0fc00 59603400/ffe0fc00|
ldtset|FEAT_LSUI|19203400/ffe0fc00 59203400/ffe0fc00|
ldtxr|FEAT_LSUI|89400000/ffe08000 c9400000/ffe08000|
luti6|FEAT_SME2p3 or FEAT_SVE2p3|4560ac00/ff60fc00|
luti6|FEAT_SME2p3|c120f400/ffa0fc03 c08a0000/fffffc63 c120fc00/ffa0fc0c c09a0000/fffffc6c c0c84000/fffffc00|
luti6|FEAT_SVE2p3|4520ac00/ffe0fc00|
maddpt|FEAT_CPA|9b600000/ffe08000|
madpt|FEAT_CPA|44c0d800/ffe0fc00|
mlapt|FEAT_CPA|44c0d000/ffe0fc00|
mrrs|FEAT_D128|d5600000/ffe00001|
msrr|FEAT_D128|d5400000/ffe00001|
msr||d501401f/fffffcff d500409f/fffcf09f|allint,#0 pm,#0 tco,#0 daifset,#0 daifclr,#0 pan,#0
msubpt|FEAT_CPA|9b608000/ffe08000|
pacda|FEAT_PAuth|dac10800/fffffc00|
pacdb|FEAT_PAuth|dac10c00/fffffc00|
pacdza|FEAT_PAuth|dac12be0/ffffffe0|
pacdzb|FEAT_PAuth|dac12fe0/ffffffe0|
pacga|FEAT_PAuth|9ac03000/ffe0fc00|
pacia171615|FEAT_PAuth_LR|dac18bfe/ffffffff|
paciasppc|FEAT_PAuth_LR|dac1a3fe/ffffffff|
pacia|FEAT_PAuth|dac10000/fffffc00|
pacib171615|FEAT_PAuth_LR|dac18ffe/ffffffff|
pacibsppc|FEAT_PAuth_LR|dac1a7fe/ffffffff|
pacib|FEAT_PAuth|dac10400/fffffc00|
paciza|FEAT_PAuth|dac123e0/ffffffe0|
pacizb|FEAT_PAuth|dac127e0/ffffffe0|
pacnbiasppc|FEAT_PAuth_LR|dac183fe/ffffffff|
pacnbibsppc|FEAT_PAuth_LR|dac187fe/ffffffff|
pmlal|FEAT_SVE_AES2|4520fc00/ffe0fc01|
pmull2|FEAT_AES|4ee0e000/ffe0fc00|v0.1q,v0.2d,v0.2d
pmullb|FEAT_SVE_AES|45006800/ffe0fc00|z0.q,z0.d,z0.d
pmullt|FEAT_SVE_AES|45006c00/ffe0fc00|z0.q,z0.d,z0.d
pmull|FEAT_AES|0ee0e000/ffe0fc00|v0.1q,v0.1d,v0.1d
pmull|FEAT_SVE_AES2|4520f800/ffe0fc01|{z0.q,z0.q},z0.d,z0.d
rax1|FEAT_SVE_SHA3|4520f400/ffe0fc00|z0.d,z0.d,z0.d
rcwcasal|FEAT_THE|19e00800/ffe0fc00|
rcwcasa|FEAT_THE|19a00800/ffe0fc00|
rcwcasl|FEAT_THE|19600800/ffe0fc00|
rcwcaspal|FEAT_D128 and FEAT_THE|19e00c00/ffe1fc01|
rcwcaspa|FEAT_D128 and FEAT_THE|19a00c00/ffe1fc01|
rcwcaspl|FEAT_D128 and FEAT_THE|19600c00/ffe1fc01|
rcwcasp|FEAT_D128 and FEAT_THE|19200c00/ffe1fc01|
rcwcas|FEAT_THE|19200800/ffe0fc00|
rcwclral|FEAT_THE|38e09000/ffe0fc00|
rcwclra|FEAT_THE|38a09000/ffe0fc00|
rcwclrl|FEAT_THE|38609000/ffe0fc00|
rcwclrpal|FEAT_D128 and FEAT_THE|19e09000/ffe0fc00|
rcwclrpa|FEAT_D128 and FEAT_THE|19a09000/ffe1fc00|
rcwclrpl|FEAT_D128 and FEAT_THE|19609000/ffe0fc00|
rcwclrp|FEAT_D128 and FEAT_THE|19209000/ffe0fc02|
rcwclr|FEAT_THE|38209000/ffe0fc00|
rcwscasal|FEAT_THE|59e00800/ffe0fc00|
rcwscasa|FEAT_THE|59a00800/ffe0fc00|
rcwscasl|FEAT_THE|59600800/ffe0fc00|
rcwscaspal|FEAT_D128 and FEAT_THE|59e00c00/ffe1fc01|
rcwscaspa|FEAT_D128 and FEAT_THE|59a00c00/ffe1fc01|
rcwscaspl|FEAT_D128 and FEAT_THE|59600c00/ffe1fc01|
rcwscasp|FEAT_D128 and FEAT_THE|59200c00/ffe1fc01|
rcwscas|FEAT_THE|59200800/ffe0fc00|
rcwsclral|FEAT_THE|78e09000/ffe0fc00|
rcwsclra|FEAT_THE|78a09000/ffe0fc00|
rcwsclrl|FEAT_THE|78609000/ffe0fc00|
rcwsclrpal|FEAT_D128 and FEAT_THE|59e09000/ffe0fc00|
rcwsclrpa|FEAT_D128 and FEAT_THE|59a09000/ffe0fc00|
rcwsclrpl|FEAT_D128 and FEAT_THE|59609000/ffe0fc00|
rcwsclrp|FEAT_D128 and FEAT_THE|59209000/ffe0fc00|
rcwsclr|FEAT_THE|78209000/ffe0fc00|
rcwsetal|FEAT_THE|38e0b000/ffe0fc00|
rcwseta|FEAT_THE|38a0b000/ffe0fc00|
rcwsetl|FEAT_THE|3860b000/ffe0fc00|
rcwsetpal|FEAT_D128 and FEAT_THE|19e0b000/ffe0fc00|
rcwsetpa|FEAT_D128 and FEAT_THE|19a0b000/ffe0fc08|
rcwsetpl|FEAT_D128 and FEAT_THE|1960b000/ffe0fc00|
rcwsetp|FEAT_D128 and FEAT_THE|1920b000/ffe0fc00|
rcwset|FEAT_THE|3820b000/ffe0fc00|
rcwssetal|FEAT_THE|78e0b000/ffe0fc00|
rcwsseta|FEAT_THE|78a0b000/ffe0fc00|
rcwssetl|FEAT_THE|7860b000/ffe0fc00|
rcwssetpal|FEAT_D128 and FEAT_THE|59e0b000/ffe0fc00|
rcwssetpa|FEAT_D128 and FEAT_THE|59a0b000/ffe0fc00|
rcwssetpl|FEAT_D128 and FEAT_THE|5960b000/ffe0fc00|
rcwssetp|FEAT_D128 and FEAT_THE|5920b000/ffe8fc00|
rcwsset|FEAT_THE|7820b000/ffe0fc00|
rcwsswpal|FEAT_THE|78e0a000/ffe0fc00|
rcwsswpa|FEAT_THE|78a0a000/ffe0fc00|
rcwsswpl|FEAT_THE|7860a000/ffe0fc00|
rcwsswppal|FEAT_D128 and FEAT_THE|59e0a000/ffe0fc00|
rcwsswppa|FEAT_D128 and FEAT_THE|59a0a000/ffe0fc00|
rcwsswppl|FEAT_D128 and FEAT_THE|5960a000/ffe0fc08|
rcwsswpp|FEAT_D128 and FEAT_THE|5920a000/fff0fc00|
rcwsswp|FEAT_THE|7820a000/ffe0fc00|
rcwswpal|FEAT_THE|38e0a000/ffe0fc00|
rcwswpa|FEAT_THE|38a0a000/ffe0fc00|
rcwswpl|FEAT_THE|3860a000/ffe0fc00|
rcwswppal|FEAT_D128 and FEAT_THE|19e0a000/ffe0fc00|
rcwswppa|FEAT_D128 and FEAT_THE|19a0a000/ffe0fc00|
rcwswppl|FEAT_D128 and FEAT_THE|1960a000/ffe0fc00|
rcwswpp|FEAT_D128 and FEAT_THE|1920a000/ffe0fc04|
rcwswp|FEAT_THE|3820a000/ffe0fc00|
retaasppcr|FEAT_PAuth_LR|d65f0be0/ffffffe0|
retaasppc|FEAT_PAuth_LR|5500001f/ffe0001f|
retabsppcr|FEAT_PAuth_LR|d65f0fe0/ffffffe0|
retabsppc|FEAT_PAuth_LR|5520001f/ffe0001f|
sabal|FEAT_SME2p3 or FEAT_SVE2p3|4440d400/ffe0fc00 4480d400/ffe0fc00 44c0d400/ffe0fc00|z0.h,z0.b,z0.b z0.s,z0.h,z0.h z0.d,z0.s,z0.s
scvtflt|FEAT_SME2p3 or FEAT_SVE2p3|654c3800/fffffc00 658c3800/fffffc00 65cc3800/fffffc00|
scvtf|FEAT_SME2p3 or FEAT_SVE2p3|654c3000/fffffc00 658c3000/fffffc00 65cc3000/fffffc00|z0.h,z0.b z0.s,z0.h z0.d,z0.s
sdot|FEAT_SME2p3 or FEAT_SVE2p3|44200000/ffa0fc00 44400000/ffe0fc00|z0.h,z0.b,z0.b[0] z0.h,z0.b,z0.b
setgen|FEAT_MTE|1dc0a400/ffe0fc10|
setgetn|FEAT_MTE|1dc0b400/ffe0fc00|
setget|FEAT_MTE|1dc09400/ffe0fc00|
setge|FEAT_MTE|1dc08400/ffe0fc00|
setgmn|FEAT_MTE|1dc06400/ffe0fc00|
setgmtn|FEAT_MTE|1dc07400/ffe0fc00|
setgmt|FEAT_MTE|1dc05400/ffe0fc00|
setgm|FEAT_MTE|1dc04400/ffe0fc00|
setgoen|FEAT_MOPS_GO and FEAT_MTE|1ddfa000/fffffc00|
setgoetn|FEAT_MOPS_GO and FEAT_MTE|1ddfb000/fffffc00|
setgoet|FEAT_MOPS_GO and FEAT_MTE|1ddf9000/fffffc00|
setgoe|FEAT_MOPS_GO and FEAT_MTE|1ddf8000/fffffc00|
setgomn|FEAT_MOPS_GO and FEAT_MTE|1ddf6000/fffffc02|
setgomtn|FEAT_MOPS_GO and FEAT_MTE|1ddf7000/fffffc00|
setgomt|FEAT_MOPS_GO and FEAT_MTE|1ddf5080/fffffc84|
setgom|FEAT_MOPS_GO and FEAT_MTE|1ddf4000/fffffc00|
setgopn|FEAT_MOPS_GO and FEAT_MTE|1ddf2000/fffffc00|
setgoptn|FEAT_MOPS_GO and FEAT_MTE|1ddf3000/fffffc00|
setgopt|FEAT_MOPS_GO and FEAT_MTE|1ddf1000/fffffc00|
setgop|FEAT_MOPS_GO and FEAT_MTE|1ddf0000/fffffc00|
setgpn|FEAT_MTE|1dc02400/ffe0fc00|
setgptn|FEAT_MTE|1dc03400/ffe0fc00|
setgpt|FEAT_MTE|1dc01400/ffe0fc08|
setgp|FEAT_MTE|1dc00400/ffe0fc04|
sha1c|FEAT_SHA1 and FEAT_SHA256|5e000000/ffe0fc00|
sha1h|FEAT_SHA1 and FEAT_SHA256|5e280800/fffffc00|
sha1m|FEAT_SHA1 and FEAT_SHA256|5e002000/ffe0fc00|
sha1p|FEAT_SHA1 and FEAT_SHA256|5e001000/ffe0fc00|
sha1su0|FEAT_SHA1 and FEAT_SHA256|5e003000/ffe0fc00|
sha1su1|FEAT_SHA1 and FEAT_SHA256|5e281800/fffffc00|
sha256h2|FEAT_SHA1 and FEAT_SHA256|5e005000/ffe0fc00|
sha256h|FEAT_SHA1 and FEAT_SHA256|5e004000/ffe0fc00|
sha256su0|FEAT_SHA1 and FEAT_SHA256|5e282800/fffffc00|
sha256su1|FEAT_SHA1 and FEAT_SHA256|5e006000/ffe0fc00|
sha512h2|FEAT_SHA512|ce608400/ffe0fc00|
sha512h|FEAT_SHA512|ce608000/ffe0fc00|
sha512su0|FEAT_SHA512|cec08000/fffffc00|
sha512su1|FEAT_SHA512|ce608800/ffe0fc00|
sm3partw1|FEAT_SM3 and FEAT_SM4|ce60c000/ffe0fc00|
sm3partw2|FEAT_SM3 and FEAT_SM4|ce60c400/ffe0fc00|
sm3ss1|FEAT_SM3 and FEAT_SM4|ce400000/ffe08000|
sm3tt1a|FEAT_SM3 and FEAT_SM4|ce408000/ffe0cc00|
sm3tt1b|FEAT_SM3 and FEAT_SM4|ce408400/ffe0cc00|
sm3tt2a|FEAT_SM3 and FEAT_SM4|ce408800/ffe0cc00|
sm3tt2b|FEAT_SM3 and FEAT_SM4|ce408c00/ffe0cc00|
sm4ekey|FEAT_SM3 and FEAT_SM4|ce60c800/ffe0fc00|
sm4ekey|FEAT_SVE_SM4|4520f000/ffe0fc00|
sm4e|FEAT_SM3 and FEAT_SM4|cec08400/fffffc00|
sm4e|FEAT_SVE_SM4|4523e000/fffffc00|
smc||d4000003/ffe0001f|
sqrshrn|FEAT_SME2p3 or FEAT_SVE2p3|45a82800/fff8fc20|z0.b,{z0.h,z0.h},#0
sqrshrun|FEAT_SME2p3 or FEAT_SVE2p3|45a80800/fff8fc20|z0.b,{z0.h,z0.h},#0
sqshrn|FEAT_SME2p3 or FEAT_SVE2p3|45a80000/fff8fc20 45b00000/fff0fc20|z0.b,{z0.h,z0.h},#0 z0.h,{z0.s,z0.s},#0
sqshrun|FEAT_SME2p3 or FEAT_SVE2p3|45a82000/fff8fc20 45b02000/fff0fc20|z0.b,{z0.h,z0.h},#0 z0.h,{z0.s,z0.s},#0
st2g|FEAT_MTE|d9a00400/ffe00c00 d9a00c00/ffe00c00 d9a00800/ffe00c00|
st64bv0|FEAT_LS64|f820a000/ffe0fc01|
st64bv|FEAT_LS64|f820b000/ffe0fc11|
st64b|FEAT_LS64|f83f9000/fffffc01|
stgm|FEAT_MTE|d9a00000/fffffc00|
stgp|FEAT_MTE|69000000/ffc00000 68800000/ffc00000 69800000/ffc00000|
stg|FEAT_MTE|d9200400/ffe00c00 d9200c00/ffe00c00 d9200800/ffe00c00|
stilp|FEAT_LRCPC3|99001800/ffe0fc00 99000800/ffe0fc00 d9001800/ffe0fc00 d9000800/ffe0fc00|
stl1|FEAT_LRCPC3|0d018400/bffffc00|
stlp|FEAT_LSCP|d9005800/ffe0fc00|
stlr|FEAT_LRCPC3|99800800/fffffc00 d9800800/fffffc00|w0,[x0,#0]! x0,[x0,#0]!
stltxr|FEAT_LSUI|89008000/ffe08000 c9008000/ffe08000|
stlur|FEAT_LRCPC3|1d000800/ffe00c00 dd000800/ffe00c00 5d000800/ffe00c00 1d800800/ffe00c00 9d000800/ffe00c00|b0,[x0,#0] b0,[x0] d0,[x0,#0] d0,[x0] h0,[x0,#0] h0,[x0] q0,[x0,#0] q0,[x0] s0,[x0,#0] s0,[x0]
sttaddl|FEAT_LSUI||
sttadd|FEAT_LSUI||
sttclrl|FEAT_LSUI||
sttclr|FEAT_LSUI|19201400/ffe0fc00|
sttnp|FEAT_LSUI|ec000000/ffc00000 e8000000/ffc00000|
sttp|FEAT_LSUI|ed000000/ffc00000 ec800000/ffc00000 ed800000/ffc00000 e9000000/ffc00000 e8800000/ffc00000 e9800000/ffc00000|
sttsetl|FEAT_LSUI||
sttset|FEAT_LSUI||
sttxr|FEAT_LSUI|89000000/ffe08000 c9000000/ffe08000|
stz2g|FEAT_MTE|d9e00400/ffe00c00 d9e00c00/ffe00c00 d9e00800/ffe00c00|
stzgm|FEAT_MTE|d9200000/fffffc00|
stzg|FEAT_MTE|d9600400/ffe00c00 d9600c00/ffe00c00 d9600800/ffe00c00|
subg|FEAT_MTE|d1800000/ffc00000|
subps|FEAT_MTE|bac00000/ffe0fc00|
subpt|FEAT_CPA|da002000/ffe0e000 04c50000/ffffe000 04e00c00/ffe0fc00|
subp|FEAT_MTE|9ac00000/ffe0fc00|
subp|FEAT_SME2p3 or FEAT_SVE2p3|4410a000/ffffe000 44d0a000/ffffe000 4450a000/ffffe000 4490a000/ffffe000|
swppal|FEAT_LSE128|19e08000/fff0fc00|
swppa|FEAT_LSE128|19a08000/fff0fc00|
swppl|FEAT_LSE128|19608000/ffe0fc00|
swpp|FEAT_LSE128|19208000/ffe2fc00|
swptal|FEAT_LSUI|19e08400/ffe0fc00 59e08400/ffe0fc00|
swpta|FEAT_LSUI|19a08400/ffe0fc00 59a08400/ffe0fc00|
swptl|FEAT_LSUI|19608400/ffe0fc00 59608400/ffe0fc00|
swpt|FEAT_LSUI|19208400/ffe0fc00 59208400/ffe0fc00|
sysl||d5280000/fff80000|
sysp|FEAT_D128|d5480000/fff80001 d548001f/fff8001f|
tchangeb|FEAT_POE2|d5940000/fffdf000 d5840000/fffdfc00|
tchangef|FEAT_POE2|d5900000/fffdf000 d5800000/fffdfc00|
tenter|FEAT_TEV|d4e00000/fffdf01f|
texit|FEAT_TEV|d6ff03e0/fffffbff|
trcit|FEAT_ITE|d50b72e0/ffffffe0|
uabal|FEAT_SME2p3 or FEAT_SVE2p3|4440dc00/ffe0fc00 4480dc00/ffe0fc00 44c0dc00/ffe0fc00|z0.h,z0.b,z0.b z0.s,z0.h,z0.h z0.d,z0.s,z0.s
ucvtflt|FEAT_SME2p3 or FEAT_SVE2p3|654c3c00/fffffc00 658c3c00/fffffc00 65cc3c00/fffffc00|
ucvtf|FEAT_SME2p3 or FEAT_SVE2p3|654c3400/fffffc00 658c3400/fffffc00 65cc3400/fffffc00|z0.h,z0.b z0.s,z0.h z0.d,z0.s
udot|FEAT_SME2p3 or FEAT_SVE2p3|44200400/ffa0fc00 44400400/ffe0fc00|z0.h,z0.b,z0.b[0] z0.h,z0.b,z0.b
uqrshrn|FEAT_SME2p3 or FEAT_SVE2p3|45a83800/fff8fc20|z0.b,{z0.h,z0.h},#0
uqshrn|FEAT_SME2p3 or FEAT_SVE2p3|45a81000/fff8fc20 45b01000/fff0fc20|z0.b,{z0.h,z0.h},#0 z0.h,{z0.s,z0.s},#0
xpacd|FEAT_PAuth|dac147e0/ffffffe0|
xpaci|FEAT_PAuth|dac143e0/ffffffe0|
`;

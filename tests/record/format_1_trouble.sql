--
-- PostgreSQL database dump
--


-- Dumped from database version 15.18 (Debian 15.18-0+deb12u1)
-- Dumped by pg_dump version 15.18 (Debian 15.18-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: announce_entry(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.announce_entry() RETURNS trigger
    LANGUAGE plpgsql
    AS $$ BEGIN NOTIFY pilotstaff; RETURN NULL; END $$;


--
-- Name: refuse_change(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.refuse_change() RETURNS trigger
    LANGUAGE plpgsql
    AS $$ BEGIN RAISE 'the record is append-only'; END $$;


SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: alembic_version; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);


--
-- Name: credentials; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.credentials (
    fingerprint text NOT NULL,
    password_hash text NOT NULL
);


--
-- Name: entries; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.entries (
    number bigint NOT NULL,
    happened text NOT NULL,
    entered text NOT NULL,
    author text NOT NULL,
    kind text NOT NULL,
    section text NOT NULL,
    train text NOT NULL,
    forms text NOT NULL,
    text text NOT NULL,
    body text NOT NULL,
    hash text NOT NULL
);


--
-- Name: snapshots; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.snapshots (
    number bigint NOT NULL,
    seal text NOT NULL,
    data bytea NOT NULL
);


--
-- Data for Name: alembic_version; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.alembic_version VALUES ('0001');


--
-- Data for Name: credentials; Type: TABLE DATA; Schema: public; Owner: -
--



--
-- Data for Name: entries; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.entries VALUES (1, '2026-03-02T12:40:00Z', '2026-03-02T12:40:00Z', 'Practice controller', 'open', '', '', '', 'Practice record opened on Drill territory.', '{"events":[{"event":"RecordOpened","live":false,"network":{"name":"Drill territory","timezone":"Australia/Sydney","line":[{"name":"Tableland line","rulebook":"half-staff","places":[{"id":"ALD","name":"Aldgrove","km":412.3},{"id":"BRK","name":"Barrack Creek","km":436.8},{"id":"CAR","name":"Carrow","km":451.0}],"section":[{"ends":["ALD","BRK"],"signals":["AG 12","BC 7"],"block_posts":[{"id":"P420","km":420.0},{"id":"P429","km":429.0}]}]},{"name":"Saltbush line","rulebook":"pilot-key","places":[{"id":"DAR","name":"Darrin","km":120.0},{"id":"ELL","name":"Ellery","km":148.5},{"id":"FEN","name":"Fenwick Well","km":171.2}],"section":[{"ends":["DAR","ELL"],"sidings":[{"id":"QRY","km":131.4,"name":"Quarry Siding"}]},{"ends":["ELL","FEN"],"permissive":true,"intermediate_signals":[{"id":"I160","km":160.0}]}]},{"name":"Brentford branch","rulebook":"staff-and-ticket","places":[{"id":"STL","name":"Southall","km":0.0},{"id":"BFD","name":"Brentford Goods","km":4.627}],"section":[{"ends":["STL","BFD"],"cabinet":"STL"}]}]}}]}', '958d23cefee431f500fcdc6818a00e94f6ca971588236bac9dc39c68d51ab2f0');
INSERT INTO public.entries VALUES (2, '2026-03-02T12:41:00Z', '2026-03-02T12:41:00Z', 'Practice controller', 'withdraw', 'ALD-BRK', '', '', 'The Aldgrove half-staff taken from its lock at Aldgrove.', '{"action":{"at":"ALD","do":"withdraw","section":"ALD-BRK"},"events":[{"event":"TokenMoved","token":{"item":"half:ALD","whereabouts":"held","place":"ALD"}}]}', 'efeb1047651902250815f398f79dd022b4d976726f3c83c38d77c4342d2ef996');
INSERT INTO public.entries VALUES (3, '2026-03-02T12:42:00Z', '2026-03-02T12:42:00Z', 'Practice controller', 'withdraw', 'ALD-BRK', '', '', 'The Barrack Creek half-staff taken from its lock at Barrack Creek.', '{"action":{"at":"BRK","do":"withdraw","section":"ALD-BRK"},"events":[{"event":"TokenMoved","token":{"item":"half:BRK","whereabouts":"held","place":"BRK"}}]}', '19493da3c35d9b157c445c28bcdc28251e5c64d23748c379b76573a174c3278c');
INSERT INTO public.entries VALUES (4, '2026-03-02T12:43:00Z', '2026-03-02T12:43:00Z', 'Practice controller', 'secure', 'ALD-BRK', '', '', 'The Barrack Creek half-staff secured out of use at Barrack Creek.', '{"action":{"at":"BRK","do":"secure","section":"ALD-BRK"},"events":[{"event":"TokenMoved","token":{"item":"half:BRK","whereabouts":"secured","place":"BRK"}}]}', 'f6b43c8182bbd6e3ee046938c1eaa5173617352dff7688b724d558193ee5bb04');
INSERT INTO public.entries VALUES (5, '2026-03-02T12:44:00Z', '2026-03-02T12:44:00Z', 'Practice controller', 'introduce', 'ALD-BRK', '', 'introduction-1', 'Pilot staff working introduced, one-way from Aldgrove: Failure. Introduction 1 issued.', '{"action":{"do":"introduce","from":"ALD","reason":"Failure","section":"ALD-BRK"},"events":[{"event":"WorkingChanged","working":"one-way","entry":"ALD","introduction":{"kind":"introduction","number":1}},{"event":"FormIssued","form":{"kind":"introduction","number":1}}],"forms":[{"ref":{"kind":"introduction","number":1},"title":"Pilot Staff Working Introduction","stands_for":"ARTC ANRF 010","section":"Tableland line: Aldgrove – Barrack Creek","items":[{"label":"Line and limits","text":"Tableland line, Down direction: Aldgrove (412.3 km) to Barrack Creek (436.8 km)"},{"label":"From","text":"Aldgrove","vital":true,"narrow":true},{"label":"To","text":"Barrack Creek","vital":true,"narrow":true},{"label":"Reason","text":"Failure"},{"label":"Assurances","rows":[["Assurance","Given"],["No rail traffic is in the section, and none holds an authority to enter it","Yes"],["Signals AG 12 and BC 7 are at STOP","Yes"],["The Barrack Creek half-staff is secured out of use at Barrack Creek","Yes"],["Every worksite in the section has been told","NA"],["Level crossings have been provided for","NA"]]},{"label":"Authority to enter","text":"The Aldgrove half-staff, marked “Aldgrove AG 12”, for movements from Aldgrove only. Once both halves are joined, the pilot staff, for movements in either direction. A driver who transfers a half, or takes it home, travels on that half."},{"label":"Issued to the Signaller at Aldgrove","text":"Signaller on duty","narrow":true},{"label":"Issued to the Signaller at Barrack Creek","text":"Signaller on duty","narrow":true},{"label":"Authorised by","text":"Practice controller, Train Controller\n23:44 AEDT, Mon 2 Mar 2026","narrow":true},{"label":"Fulfilled at","narrow":true,"awaits":"closed"}],"signatures":["Train Controller","Signaller"],"issued":"23:44 AEDT, Mon 2 Mar 2026","network_entry":1,"training":true}]}', '5a2d06ffec9fc3ddd81a5e57a74a0e0e7b2bf4f91dad39b85607da03264131c4');
INSERT INTO public.entries VALUES (6, '2026-03-02T12:45:00Z', '2026-03-02T12:45:00Z', 'Practice controller', 'send', 'ALD-BRK', '', '', 'The Barrack Creek half-staff sent by road from Barrack Creek to Aldgrove.', '{"action":{"do":"send","item":"half:BRK","section":"ALD-BRK","to":"ALD"},"events":[{"event":"TokenMoved","token":{"item":"half:BRK","whereabouts":"on-road","place":"BRK","bound_for":"ALD"}}]}', '12a5f6090c923fe92b050cb6bad8becb771aa509dec996c4c4df32f29edfff21');
INSERT INTO public.entries VALUES (7, '2026-03-02T12:46:00Z', '2026-03-02T12:46:00Z', 'Practice controller', 'receive', 'ALD-BRK', '', '', 'The Barrack Creek half-staff received at Aldgrove.', '{"action":{"do":"receive","item":"half:BRK","section":"ALD-BRK"},"events":[{"event":"TokenMoved","token":{"item":"half:BRK","whereabouts":"held","place":"ALD"}}]}', 'a7b3ee02fa54a3f1cd8212f41ec394dd5011428a8a058d7247cbf93c75dae830');
INSERT INTO public.entries VALUES (8, '2026-03-02T12:47:00Z', '2026-03-02T12:47:00Z', 'Practice controller', 'join', 'ALD-BRK', '', '', 'Halves joined as the pilot staff at Aldgrove. Two-way pilot staff working is in force.', '{"action":{"at":"ALD","do":"join","section":"ALD-BRK"},"events":[{"event":"HalvesJoined","at":"ALD"},{"event":"WorkingChanged","working":"two-way","introduction":{"kind":"introduction","number":1}}]}', '71e0def50c788473793af01694eba4bbef0acebafbe2259a9b6fe067d66c9e06');
INSERT INTO public.entries VALUES (9, '2026-03-02T12:48:00Z', '2026-03-02T12:48:00Z', 'Practice controller', 'establish-post', 'ALD-BRK', '', '', 'Block post established at P420 for both directions, the first from Barrack Creek.', '{"action":{"at":"P420","do":"establish-post","first_from":"BRK","section":"ALD-BRK"},"events":[{"event":"PostEstablished","post":{"site":"P420","first_from":"BRK","warning_signs":true}}]}', 'c5f1c70ea83d5556942771ebb0cb043dc5f23d02f4357c754d5bd00ae0272d26');
INSERT INTO public.entries VALUES (10, '2026-03-02T12:49:00Z', '2026-03-02T12:49:00Z', 'Practice controller', 'authorise', 'ALD-BRK', 'A', 'notice-1 ticket-1', 'A authorised from Aldgrove to Barrack Creek on Ticket 1. Notice 1 and Ticket 1 issued.', '{"action":{"do":"authorise","from":"ALD","section":"ALD-BRK","train":"A","with":"ticket"},"events":[{"event":"TrainPlaced","train":"A","at":"ALD"},{"event":"MovementAuthorised","movement":{"train":"A","origin":"ALD","destination":"BRK","authority":"ticket","forms":[{"kind":"notice","number":1},{"kind":"ticket","number":1}]}},{"event":"FormIssued","form":{"kind":"notice","number":1}},{"event":"FormIssued","form":{"kind":"ticket","number":1}}],"forms":[{"ref":{"kind":"notice","number":1},"title":"Pilot Staff Notice","stands_for":"ARTC ANRF 008","section":"Tableland line: Aldgrove – Barrack Creek","items":[{"label":"Train","text":"A","vital":true,"narrow":true},{"label":"Half-staff secured out of use at","narrow":true},{"label":"Line and limits","text":"Tableland line, Down direction: Aldgrove (412.3 km) to Barrack Creek (436.8 km)"},{"label":"Last train"},{"label":"Level crossings","narrow":true},{"label":"Block posts","text":"P420 (420 km)","narrow":true},{"label":"WARNING signs","text":"500 m before P420","narrow":true},{"label":"Facing points","narrow":true},{"label":"Worksites, in the order of travel"},{"label":"Signals to pass at STOP","text":"AG 12 at Aldgrove","narrow":true},{"label":"End of the section","text":"Barrack Creek (436.8 km)","narrow":true},{"label":"Special instructions","text":"Travel on Ticket 1, having seen the pilot staff, marked “Aldgrove AG 12” and “Barrack Creek BC 7”.\nBe ready to STOP at each block post. Go on only when it gives you PROCEED."},{"label":"Issued to","text":"Driver of A","narrow":true},{"label":"Issued by","text":"Practice controller, Train Controller\n23:49 AEDT, Mon 2 Mar 2026","narrow":true}],"signatures":["Signaller","Driver"],"issued":"23:49 AEDT, Mon 2 Mar 2026","network_entry":1,"train":"A","training":true},{"ref":{"kind":"ticket","number":1},"title":"Pilot Staff Ticket","stands_for":"ARTC ANRF 007","section":"Tableland line: Aldgrove – Barrack Creek","items":[{"label":"Train","text":"A","vital":true,"narrow":true},{"label":"Issued to","text":"Driver of A","narrow":true},{"label":"From","text":"Aldgrove","vital":true,"narrow":true},{"label":"To","text":"Barrack Creek","vital":true,"narrow":true},{"label":"Line and limits","text":"Tableland line, Down direction: Aldgrove (412.3 km) to Barrack Creek (436.8 km)"},{"label":"Authority","text":"One journey, in this direction only. Accept it only if you have seen the pilot staff, marked “Aldgrove AG 12” and “Barrack Creek BC 7”. Hand the ticket to the Signaller at Barrack Creek."},{"label":"Goes with","text":"Notice 1","narrow":true},{"label":"Issued by","text":"Practice controller, Train Controller\n23:49 AEDT, Mon 2 Mar 2026","narrow":true},{"label":"Read back at","narrow":true,"awaits":"read-back"},{"label":"Fulfilled at","narrow":true,"awaits":"closed"}],"signatures":["Signaller","Driver"],"issued":"23:49 AEDT, Mon 2 Mar 2026","network_entry":1,"train":"A","training":true}]}', 'e2cbaf66e32b8a8e7b70b19b38a3dd330a4da38be97ace3062a84d5c7e991bea');
INSERT INTO public.entries VALUES (11, '2026-03-02T12:50:00Z', '2026-03-02T12:50:00Z', 'Practice controller', 'read-back', 'ALD-BRK', 'A', 'notice-1 ticket-1', 'A read back correctly: Ticket 1, to Barrack Creek.', '{"action":{"do":"read-back","section":"ALD-BRK","train":"A"},"events":[{"event":"AuthorityReadBack","train":"A"}]}', 'cf9a380e34a6d730877d350a95ea031838b2227c8e5a252e8bb87e78a4bc2cb4');
INSERT INTO public.entries VALUES (12, '2026-03-02T12:51:00Z', '2026-03-02T12:51:00Z', 'Practice controller', 'depart', 'ALD-BRK', 'A', '', 'A departed Aldgrove for Barrack Creek.', '{"action":{"do":"depart","section":"ALD-BRK","train":"A"},"events":[{"event":"TrainDeparted","train":"A"}]}', 'e8e514079bee09641247d32ebb528585ed55c64b4ac9781b1d4f3c62a568df4e');
INSERT INTO public.entries VALUES (13, '2026-03-02T12:52:00Z', '2026-03-02T12:52:00Z', 'Practice controller', 'fail', 'ALD-BRK', 'A', '', 'A has failed in the section.', '{"action":{"do":"fail","section":"ALD-BRK","train":"A"},"events":[{"event":"TrainFailed","train":"A"}]}', 'e31765ce85ddb611d6d0bae101b7a93504c0599165bd9b571e7947c70849f29d');
INSERT INTO public.entries VALUES (14, '2026-03-02T12:53:00Z', '2026-03-02T12:53:00Z', 'Practice controller', 'authorise', 'ALD-BRK', 'H', '', 'H authorised from Aldgrove as far as A on an authority to assist A.', '{"action":{"do":"authorise","from":"ALD","section":"ALD-BRK","train":"H","with":"assist"},"events":[{"event":"TrainPlaced","train":"H","at":"ALD"},{"event":"MovementAuthorised","movement":{"train":"H","origin":"ALD","destination":"BRK","authority":"assist","assisting":"A"}}]}', 'e09002aa008484205831efb9533f0018aa597d80f991ebb684afb7e656db0742');
INSERT INTO public.entries VALUES (15, '2026-03-02T12:54:00Z', '2026-03-02T12:54:00Z', 'Practice controller', 'read-back', 'ALD-BRK', 'H', '', 'H read back correctly: an authority to assist A, as far as A.', '{"action":{"do":"read-back","section":"ALD-BRK","train":"H"},"events":[{"event":"AuthorityReadBack","train":"H"}]}', 'd39771e269b3379dffcfa1b12faf6f1a3330434b83151f2966e832517a4f8e3a');
INSERT INTO public.entries VALUES (16, '2026-03-02T12:55:00Z', '2026-03-02T12:55:00Z', 'Practice controller', 'depart', 'ALD-BRK', 'H', '', 'H departed Aldgrove to assist A.', '{"action":{"do":"depart","section":"ALD-BRK","train":"H"},"events":[{"event":"TrainDeparted","train":"H"}]}', '2647791b7bebb407d522242f0f1a18fc5292916ebc4ef19ead94e903e2b3c683');
INSERT INTO public.entries VALUES (17, '2026-03-02T12:56:00Z', '2026-03-02T12:56:00Z', 'Practice controller', 'fail', 'ALD-BRK', 'H', '', 'H has failed in the section.', '{"action":{"do":"fail","section":"ALD-BRK","train":"H"},"events":[{"event":"TrainFailed","train":"H"}]}', '553895c4865171ac1c98c73d78b85616a44557ddf2484809fe61cc4053f56c47');
INSERT INTO public.entries VALUES (18, '2026-03-02T12:57:00Z', '2026-03-02T12:57:00Z', 'Practice controller', 'authorise', 'ALD-BRK', 'J', '', 'J authorised from Barrack Creek as far as A on an authority to assist A.', '{"action":{"assisting":"H","do":"authorise","from":"BRK","section":"ALD-BRK","train":"J","with":"assist"},"events":[{"event":"TrainPlaced","train":"J","at":"BRK"},{"event":"MovementAuthorised","movement":{"train":"J","origin":"BRK","destination":"ALD","authority":"assist","assisting":"A"}}]}', 'f902e8658efe9cab6161a1e32e30f1f906d1b3701a4d3e9ba5d65e1e5b771101');
INSERT INTO public.entries VALUES (19, '2026-03-02T12:58:00Z', '2026-03-02T12:58:00Z', 'Practice controller', 'read-back', 'ALD-BRK', 'J', '', 'J read back correctly: an authority to assist A, as far as A.', '{"action":{"do":"read-back","section":"ALD-BRK","train":"J"},"events":[{"event":"AuthorityReadBack","train":"J"}]}', '3dfb4adaf85c373e6abac7c2c7e8224594abe95b85a41220ddb4d8843d0e645d');
INSERT INTO public.entries VALUES (20, '2026-03-02T12:59:00Z', '2026-03-02T12:59:00Z', 'Practice controller', 'depart', 'ALD-BRK', 'J', '', 'J departed Barrack Creek to assist A.', '{"action":{"do":"depart","section":"ALD-BRK","train":"J"},"events":[{"event":"TrainDeparted","train":"J"}]}', '3f5331354de2afdf302e96bfdc0c3326d0e74c41730900e98afd90fb51192eea');
INSERT INTO public.entries VALUES (21, '2026-03-02T13:00:00Z', '2026-03-02T13:00:00Z', 'Practice controller', 'authorise', 'BRK-CAR', 'B', '', 'B authorised from Barrack Creek to Carrow on the signal.', '{"action":{"do":"authorise","from":"BRK","section":"BRK-CAR","train":"B","with":"signal"},"events":[{"event":"TrainPlaced","train":"B","at":"BRK"},{"event":"MovementAuthorised","movement":{"train":"B","origin":"BRK","destination":"CAR","authority":"signal"}}]}', '9c49b84631569a00bf28863017c1a09e24e1847f464f07c564eb3fa6bdc408df');
INSERT INTO public.entries VALUES (22, '2026-03-02T13:01:00Z', '2026-03-02T13:01:00Z', 'Practice controller', 'depart', 'BRK-CAR', 'B', '', 'B departed Barrack Creek for Carrow.', '{"action":{"do":"depart","section":"BRK-CAR","train":"B"},"events":[{"event":"TrainDeparted","train":"B"}]}', '5f204db62c1350c36689e094f3ac559e26350dbce1c3078c8122609233904f38');
INSERT INTO public.entries VALUES (23, '2026-03-02T13:02:00Z', '2026-03-02T13:02:00Z', 'Practice controller', 'fail', 'BRK-CAR', 'B', '', 'B has divided in the section.', '{"action":{"divided":true,"do":"fail","section":"BRK-CAR","train":"B"},"events":[{"event":"TrainFailed","train":"B","divided":true}]}', '922fb3f91ac8ff0a8cd89785b2112aacb9654cd1c7f33715873a6c3c3a78c33a');
INSERT INTO public.entries VALUES (24, '2026-03-02T13:03:00Z', '2026-03-02T13:03:00Z', 'Practice controller', 'authorise', 'BRK-CAR', 'K', '', 'K authorised from Carrow as far as B on an authority to assist B.', '{"action":{"do":"authorise","from":"CAR","section":"BRK-CAR","train":"K","with":"assist"},"events":[{"event":"TrainPlaced","train":"K","at":"CAR"},{"event":"MovementAuthorised","movement":{"train":"K","origin":"CAR","destination":"BRK","authority":"assist","assisting":"B"}}]}', 'b7b4c60b1e089e54cd25f6563d43518b399f9a58fe7e633254b654304e31f3dc');
INSERT INTO public.entries VALUES (25, '2026-03-02T13:04:00Z', '2026-03-02T13:04:00Z', 'Practice controller', 'read-back', 'BRK-CAR', 'K', '', 'K read back correctly: an authority to assist B, as far as B.', '{"action":{"do":"read-back","section":"BRK-CAR","train":"K"},"events":[{"event":"AuthorityReadBack","train":"K"}]}', '6b613bd9a41889edea651e7a890de89582169681ff895edb66083dedb42b301a');
INSERT INTO public.entries VALUES (26, '2026-03-02T13:05:00Z', '2026-03-02T13:05:00Z', 'Practice controller', 'depart', 'BRK-CAR', 'K', '', 'K departed Carrow to assist B.', '{"action":{"do":"depart","section":"BRK-CAR","train":"K"},"events":[{"event":"TrainDeparted","train":"K"}]}', 'aa041b9c235168f59f18cf9162ac8c38aa72ab99d7c94e7a56b6477027af9ad8');
INSERT INTO public.entries VALUES (27, '2026-03-02T13:06:00Z', '2026-03-02T13:06:00Z', 'Practice controller', 'recover', 'BRK-CAR', 'K', '', 'Recovery complete: B and K out of the section at Carrow.', '{"action":{"at":"CAR","do":"recover","section":"BRK-CAR","train":"K"},"events":[{"event":"MovementEnded","train":"B"},{"event":"TrainArrived","train":"B","at":"CAR"},{"event":"MovementEnded","train":"K"},{"event":"TrainArrived","train":"K","at":"CAR"}]}', 'f21279dfc3d6c871fd8464a2a1e8700b91f5c643a62df07f8e13c343cf5102b8');
INSERT INTO public.entries VALUES (28, '2026-03-02T13:07:00Z', '2026-03-02T13:07:00Z', 'Practice controller', 'withdraw', 'DAR-ELL', '', '', 'The Ellery Half Pilot Key taken from its switch at Ellery.', '{"action":{"at":"ELL","do":"withdraw","section":"DAR-ELL"},"events":[{"event":"TokenMoved","token":{"item":"half:ELL","whereabouts":"held","place":"ELL"}}]}', '5cc9278d73e3d0b237194eab8d6347108f747f41cb9959fb4d2ed348864674ac');
INSERT INTO public.entries VALUES (29, '2026-03-02T13:08:00Z', '2026-03-02T13:08:00Z', 'Practice controller', 'send', 'DAR-ELL', '', '', 'The Ellery Half Pilot Key sent by road from Ellery to Darrin. Approved by Manager.', '{"action":{"approved_by":"Manager","do":"send","item":"half:ELL","section":"DAR-ELL","to":"DAR"},"events":[{"event":"TokenMoved","token":{"item":"half:ELL","whereabouts":"on-road","place":"ELL","bound_for":"DAR"}}]}', 'd716b6b0f1984aadaef9ff971ba17d1d10695ecea3607ce5cac81a04b0c35d7a');
INSERT INTO public.entries VALUES (30, '2026-03-02T13:09:00Z', '2026-03-02T13:09:00Z', 'Practice controller', 'receive', 'DAR-ELL', '', '', 'The Ellery Half Pilot Key received at Darrin.', '{"action":{"do":"receive","item":"half:ELL","section":"DAR-ELL"},"events":[{"event":"TokenMoved","token":{"item":"half:ELL","whereabouts":"held","place":"DAR"}}]}', '38a0ba635b1c493064b7022d3a15ca3b044d5991eefbb676eebbd934c13220ad');
INSERT INTO public.entries VALUES (31, '2026-03-02T13:10:00Z', '2026-03-02T13:10:00Z', 'Practice controller', 'withdraw', 'DAR-ELL', '', '', 'The Darrin Half Pilot Key taken from its switch at Darrin.', '{"action":{"at":"DAR","do":"withdraw","section":"DAR-ELL"},"events":[{"event":"TokenMoved","token":{"item":"half:DAR","whereabouts":"held","place":"DAR"}}]}', 'e2cf723cb6329f830d32e53905bb0a81daf6e1e042f1ea2f55bc07ae82db6283');
INSERT INTO public.entries VALUES (32, '2026-03-02T13:11:00Z', '2026-03-02T13:11:00Z', 'Practice controller', 'join', 'DAR-ELL', '', '', 'Halves joined as the Pilot Key at Darrin. Pilot Key Working is in force.', '{"action":{"at":"DAR","do":"join","section":"DAR-ELL"},"events":[{"event":"HalvesJoined","at":"DAR"},{"event":"WorkingChanged","working":"pilot-key"}]}', 'c65fbadedd31bcab293e41197b48865b209d1458bc57771f31dbcb1a1c051cf3');
INSERT INTO public.entries VALUES (33, '2026-03-02T13:12:00Z', '2026-03-02T13:12:00Z', 'Practice controller', 'notify-crews', 'DAR-ELL', '', 'special-train-notice-1', 'Crews notified of Pilot Key Working. Special Train Notice 1 issued.', '{"action":{"do":"notify-crews","section":"DAR-ELL"},"events":[{"event":"FormIssued","form":{"kind":"special-train-notice","number":1}}],"forms":[{"ref":{"kind":"special-train-notice","number":1},"title":"Special Train Notice","stands_for":"a Brookfield Rail Special Train Notice","section":"Saltbush line: Darrin – Ellery","items":[{"label":"Section","text":"Darrin – Ellery","vital":true},{"label":"Pilot Key Working applies from","text":"00:11 AEDT, Tue 3 Mar 2026, until further advice."},{"label":"What crews must do","text":"Stop at the Departure Signal and call the Network Controller.\nEnter only with the Pilot Key, or with a Caution Authority after seeing the key.\nRefuse a key that is not screwed together, or that does not name both stations.\nPass no Intermediate Signal at Stop without a separate authority.\nReport when you enter the section, and when you have arrived complete."},{"label":"Further instructions","narrow":true},{"label":"Issued by","text":"Practice controller, Network Controller\n00:12 AEDT, Tue 3 Mar 2026","narrow":true}],"signatures":["Network Controller"],"issued":"00:12 AEDT, Tue 3 Mar 2026","network_entry":1,"training":true}]}', '1acbe7e29625991224f55371cd05b6220f386f57f2046bb579a13e6f9a5bef2c');
INSERT INTO public.entries VALUES (34, '2026-03-02T13:13:00Z', '2026-03-02T13:13:00Z', 'Practice controller', 'authorise', 'DAR-ELL', 'C', 'caution-authority-1', 'C authorised from Darrin to Ellery on Caution Authority 1. Caution Authority 1 issued.', '{"action":{"do":"authorise","facing_points":"No. 3","from":"DAR","section":"DAR-ELL","train":"C","with":"ticket"},"events":[{"event":"TrainPlaced","train":"C","at":"DAR"},{"event":"MovementAuthorised","movement":{"train":"C","origin":"DAR","destination":"ELL","authority":"ticket","forms":[{"kind":"caution-authority","number":1}]}},{"event":"FormIssued","form":{"kind":"caution-authority","number":1}}],"forms":[{"ref":{"kind":"caution-authority","number":1},"title":"Pilot Key Caution Authority","stands_for":"the Brookfield Rail Pilot Key Caution Authority","section":"Saltbush line: Darrin – Ellery","items":[{"label":"Train","text":"C","vital":true,"narrow":true},{"label":"Pass at Stop: this Departure Signal only","text":"DAR 1","vital":true,"narrow":true},{"label":"From","text":"Darrin","vital":true,"narrow":true},{"label":"To","text":"Ellery","vital":true,"narrow":true},{"label":"Pilot Key seen","text":"The crew has seen the Pilot Key, marked “Darrin – Ellery” and “Ellery – Darrin”, screwed together, at Darrin. This authority is for one journey."},{"label":"Last train clear at"},{"label":"Worksites, in the order of travel"},{"label":"Instructions"},{"label":"Issued to","text":"Rail Traffic Crew of C","narrow":true},{"label":"Issued by","text":"Practice controller, Network Controller\n00:13 AEDT, Tue 3 Mar 2026","narrow":true},{"label":"Read back at","narrow":true,"awaits":"read-back"},{"label":"Fulfilled at","narrow":true,"awaits":"closed"}],"signatures":["Network Controller","Rail Traffic Crew"],"issued":"00:13 AEDT, Tue 3 Mar 2026","network_entry":1,"train":"C","training":true}]}', 'bfc6e7aa7167cddfc7b7b111d0eca5fc020fd5028a324ce8ece9016fd61c7c72');


--
-- Data for Name: snapshots; Type: TABLE DATA; Schema: public; Owner: -
--



--
-- Name: alembic_version alembic_version_pkc; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);


--
-- Name: credentials credentials_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.credentials
    ADD CONSTRAINT credentials_pkey PRIMARY KEY (fingerprint);


--
-- Name: entries entries_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.entries
    ADD CONSTRAINT entries_pkey PRIMARY KEY (number);


--
-- Name: snapshots snapshots_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.snapshots
    ADD CONSTRAINT snapshots_pkey PRIMARY KEY (number);


--
-- Name: by_author; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX by_author ON public.entries USING btree (author, number);


--
-- Name: by_entered; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX by_entered ON public.entries USING btree (entered, number);


--
-- Name: by_happened; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX by_happened ON public.entries USING btree (happened, number);


--
-- Name: by_kind; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX by_kind ON public.entries USING btree (kind, number);


--
-- Name: by_section; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX by_section ON public.entries USING btree (section, number);


--
-- Name: by_train; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX by_train ON public.entries USING btree (train, number);


--
-- Name: by_words; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX by_words ON public.entries USING gin (to_tsvector('simple'::regconfig, regexp_replace(text, '[[:punct:]]|’|“|”|–'::text, ' '::text, 'g'::text)));


--
-- Name: with_forms; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX with_forms ON public.entries USING btree (number) WHERE (forms <> ''::text);


--
-- Name: entries announce; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER announce AFTER INSERT ON public.entries FOR EACH STATEMENT EXECUTE FUNCTION public.announce_entry();


--
-- Name: entries append_only; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.entries FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


--
-- PostgreSQL database dump complete
--



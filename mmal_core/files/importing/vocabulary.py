"""What headers and labels say, in the languages of most shop floors. Values decide where these words do not."""

import re
import unicodedata
from functools import lru_cache

from mmal_core.files.units import split_unit

# A word matches a whole token or, with a star, the start of one. Two stars: any part. The first role that matches wins.
_WORDS = {
    "deviation": (
        "*deviat* *abweich* sd stdev* stddev* stdv sigma σ ecart desvi* sapma* odchyl* отклон* "
        "ско 标准差 標準偏差 표준편차 std_dev dev afwijking"
    ),
    "successors": (
        "succ* sucs sucesor* sucessor* *nachfolg* follower* followed following_task* following "
        "precedes next ardil* nastep* последующ* siguiente* suivant* opvolger* 紧后 后续 後続 후행"
    ),
    "predecessors": (
        "pred preds pred_* predec* preced* prec *vorgaeng* *vorganger* vorrang* anteri* anteced* "
        "oncul* onceki oncelik* poprzed* предшеств* предыдущ* prereq* depend* requires "
        "must_follow follows previous prior voorgang* pendahulu 紧前 前置 先行 선행"
    ),
    "before": "before from source head vor von avant antes de desde first",
    "after": "after to target tail nach apres despues hasta second_task then",
    "cycle": "cycle* takt* *taktzeit* *zyklus* ciclo cevrim* такт* цикл* 节拍 タクト サイクル",
    "duplication_cost": "duplica*",
    "side": "side sides seite* cote lado lato taraf* strona сторона direction* yon position 方位 侧",
    "station": (
        "station* workstation* ws *arbeitsplatz* poste estacion estacao stazione istasyon* "
        "stanowisk* станци* 工位 工作站"
    ),
    "demand": (
        "demand* bedarf* nachfrage stuckzahl menge mix quantity qty volume share anteil domanda "
        "talep popyt спрос 需求 需要 수요"
    ),
    "ignore": (
        "skill* level* niveau nivel* *qualifi* people operators workers crew manpower mitarbeiter "
        "personen effectif* note notes comment* remark* *bemerk* cost* *kosten* cout* price "
        "weight* rpw priorit* rank* freq* cumul* accum* acumul* kumul* total* sum percent* rating "
        "allowance* varianc* varianz optimist* pessimist* minimum maximum max setup slack start "
        "finish end date risk ergo* tool* equipment machine* zone area height difficult* grade "
        "category type group 技能 备注 разряд"
    ),
    "time": (
        "time* *time duration* dur *zeit* *dauer* temps duree* tiempo* duracion tempo* durata "
        "duracao sure* czas* время времени длительн* продолжит* tijd* duur tid aika cas waktu sam "
        "smv 时间 時間 工时 工数 시간 زمن وقت χρονος"
    ),
    "model": (
        "model* variant* product* produkt* produit* produto* prodott* urun* wariant* модел* "
        "издели* 型号 车型 产品 機種 モデル 모델"
    ),
    "name": (
        "name* descri* *bezeich* *beschreib* *benenn* designation libelle* intitule nom nombre "
        "nome denomin* tanim* aciklama* adi ad nazwa opis назван* наименов* описан* omschrijving "
        "label title 名称 描述 内容 작업명"
    ),
    "id": (
        "id ids code* codigo* codice kod* task* operation* op ops element* activit* job step "
        "vorgang* arbeitsgang* arbeitsschritt* aufgabe* tache* tarea* tarefa* operac* operaz* "
        "attivita gorev* islem* eleman* zadani* операц* задач* код taak 任务 工序 作业 作業 要素 작업 공정"
    ),
    "number": (
        "no nr num number* nummer numero* n nº lfd lp pos row index seq* order sira* номер № # 序号 编号 番号 번호"
    ),
}
_TOTAL = (
    "total totals subtotal totale totaal totaux sum summe gesamt gesamtzeit gesamtsumme somme suma soma somma "
    "toplam razem celkem osszesen summa jumlah итого всего сумма 合计 总计 合計 計 합계 σ συνολο"
)
_TIME_WORDS = re.compile(
    r"(?i)(?<![^\W\d_])(task|processing|operation|times?|duration|zeit|dauer|temps|durée|tiempo|tempo|süre|czas|время|for|of|für)(?![^\W\d_])|时间|時間"
)


def folded(text: str) -> str:
    """Lower case without accents, camelCase and punctuation turned into underscores."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d])(?=\d)", " ", text[:120]).replace("ı", "i").replace("№", " no ")
    bare = "".join(c for c in unicodedata.normalize("NFKD", spaced.casefold()) if not unicodedata.combining(c))
    return "_".join(re.findall(r"[^\W_]+|#", bare))


def _pattern(words: str) -> re.Pattern:
    def one(word: str) -> str:
        core = re.escape(folded(word.strip("*")))
        if ord(word[0]) > 0x2E00:  # scripts without spaces
            return core
        return ("" if word[0] == "*" else "(?<![^_])") + core + ("" if word[-1] == "*" else "(?![^_])")

    return re.compile("|".join(map(one, words.split())))


_PATTERNS = {role: _pattern(words) for role, words in _WORDS.items()}
_NO_MODEL = _pattern(
    f"{_WORDS['deviation']} total* sum cumul* accum* varianc* optimist* pessimist* minimum maximum slack start finish "
    "end allowance* percent* rank* cycle* takt*"
)
_TOTALS = {folded(word) for word in _TOTAL.split()}


@lru_cache(maxsize=4096)
def meaning(header: str) -> str:
    """The role that the words suggest, or nothing. A unit of time alone makes a column a time."""
    label, unit = split_unit(header)
    words = folded(label)
    roles = [role for role, pattern in _PATTERNS.items() if pattern.search(words)]
    if roles[:1] in (["before"], ["after"]) and len(roles) > 1:  # "temps de cycle", "first operation"
        roles = roles[1:] if roles[1] not in ("id", "number") else roles
    if words.startswith("time_") and not _NO_MODEL.search(words):  # "Time Crew cab", "Time Station wagon"
        return "time"
    if "time" in roles and words.split("_")[0] == "min":
        return "ignore"
    return "time" if unit and roles[:1] in ([], ["id"], ["model"], ["name"]) else next(iter(roles), "")


def speaks_of_time(header: str) -> bool:
    return bool(split_unit(header)[1] or _PATTERNS["time"].search(folded(header)))


def is_total(label: str) -> bool:
    """ "Total", "Sum:" or "Total work content (s)", but not "Total inspection"."""
    words = folded(split_unit(label)[0]).split("_")
    filler = {"grand", "sub", "work", "content", "general", "of", "all", "task", "tasks", "de", "genel"}
    return any(word in _TOTALS for word in words) and all(
        w in _TOTALS or w in filler or meaning(w) == "time" for w in words
    )


def model_name(header: str) -> str:
    """ "Time of Sport (s)" is the model Sport."""
    label = split_unit(header)[0]
    if label.startswith("Time ") and not _TIME_WORDS.match(label[5:]) and label[5] not in "([-–:":
        return header[5:].strip() if label == header else label[5:].strip()
    name = re.sub(r"\s+", " ", _TIME_WORDS.sub(" ", label)).strip(" _-–:")
    return name[1:-1] if re.fullmatch(r"[(\[].*[)\]]", name) else name
